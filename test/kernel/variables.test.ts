import { join } from 'node:path';
import {
  boot,
  brief,
  component,
  configuration,
  diagnose,
  external,
  plugin,
  PORTAL,
  recorder,
  ROOT,
  value,
} from './support.js';

const Holder = recorder('Holder');
const classes = [Holder, recorder('Other')];
const holding = (text) => configuration(component('Holder', { params: value('v', text) }));
const read = async (text, options = {}, files = {}) =>
  (await boot({ [PORTAL]: holding(text), ...files }, { classes, ...options })).get(Holder).params.value('v');
const configurator = (params, type = 'PropertyConfigurator') =>
  configuration(component(`org.exoplatform.container.${type}`, { params }));
const setting = (name, text, param = 'properties') =>
  `<properties-param><name>${param}</name><property name="${name}" value="${text}"/></properties-param>`;

describe('variables', () => {
  test.each([
    ['${set}', 'S'],
    ['${base.url:http://localhost:3000}', 'http://localhost:3000'],
    ['[${empty:default}]', '[]'],
    ['${again}', '${set}'],
    ['${a:${b:c}}', 'c'],
    ['${a:${set:c}}!', 'S!'],
    ['${a:\\{x\\}}', '{x}'],
    ['${}', '${}'],
    ['${unset}', '${unset}'],
    ['${unset}-${set}', '-S'],
    ['${portal.container.name}${container.name.suffix}', 'portal_portal'],
  ])('%s gives %s', async (text, expected) => {
    expect(await read(text, { properties: { set: 'S', empty: '', again: '${set}' } })).toBe(expected);
  });

  test('an unset one is a warning in text, and an error in a number', async () => {
    const found = await diagnose(
      [
        component('Holder', { params: value('v', '${shop.nmae}') }),
        external('Holder', plugin('p', 'Other', { priority: '${n}' })),
      ],
      { classes, properties: { 'shop.name': 'x' } },
    );
    expect(brief(found)).toEqual(['2 warning unset-variable', '3 error unset-variable']);
    expect(found[0].hint).toBe('Did you mean shop.name?');
  });

  test('the sources are -D, the environment, exo.properties and a configurator, strongest first', async () => {
    const root = { [ROOT]: configurator(setting('a.b-c', 'configurator')) };
    const files = { ...root, 'conf/exo.properties': 'a.b-c=file' };
    const env = { A_B_C: 'environment' };
    expect(await read('${a.b-c}', { env, properties: { 'a.b-c': 'given' } }, files)).toBe('given');
    expect(await read('${a.b-c}', { env }, files)).toBe('environment');
    expect(await read('${a.b-c}', {}, files)).toBe('file');
    expect(await read('${a.b-c}', {}, root)).toBe('configurator');
  });

  test('only a dotted name reads the environment', async () => {
    expect(await read('${user:none} ${env.USER}', { env: { USER: 'ada' } })).toBe('none ada');
  });

  test('exo.properties may refer to its own entries and to the built-in folders', async () => {
    const kernel = await boot(
      { [PORTAL]: holding('${a}'), 'conf/exo.properties': 'a=${b}/x\nb=${exo.data.dir}' },
      { classes },
    );
    expect(kernel.get(Holder).params.value('v')).toBe(join(kernel.home, 'data/x'));
  });

  test('a configurator reads a file, and its values reach portal files that come before it', async () => {
    const files = {
      'extensions/a.xml': holding('${from.file}'),
      [PORTAL]: configurator(value('properties.url', 'more.properties')),
      'conf/portal/more.properties': 'from.file=yes',
    };
    expect((await boot(files, { classes })).get(Holder).params.value('v')).toBe('yes');
  });

  test('the extended configurator takes params of any name', async () => {
    const root = configurator(setting('a', '1', 'one') + setting('b', '2', 'two'), 'ExtendedPropertyConfigurator');
    expect(await read('${a}${b}', {}, { [ROOT]: root })).toBe('12');
  });

  test('entries that double each other are refused before they fill the memory', async () => {
    const lines = Array.from({ length: 40 }, (_, n) => `v${n + 1}=\${v${n}}\${v${n}}`);
    const found = await diagnose({ 'conf/exo.properties': ['v0=x', ...lines].join('\n') });
    expect(found.map(({ code }) => code)).toEqual(['limit-exceeded']);
  });
});

describe('profiles', () => {
  const either = (profiles) =>
    configuration(
      component('Holder', {
        params: value('v', 'off') + value('v', 'on').replace('<value-param', `$& profiles="${profiles}"`),
      }),
    );
  const outcome = async (profiles, options = {}, files = {}) =>
    (await boot({ [PORTAL]: either(profiles), ...files }, { classes, ...options })).get(Holder).params.value('v');

  test('an element stays if one of its names is active', async () => {
    expect(await outcome('a, b', { profiles: ['b'] })).toBe('on');
    expect(await outcome('B', { profiles: ['b'] })).toBe('off');
    expect(await outcome('', { profiles: ['b'] })).toBe('off');
  });

  test("all is the default, exo.profiles replaces it, and each extension's name is active", async () => {
    expect(await outcome('all')).toBe('on');
    expect(await outcome('all', {}, { 'conf/exo.properties': 'exo.profiles=x' })).toBe('off');
    expect(await outcome('shop', {}, { 'extensions/shop.xml': configuration() })).toBe('on');
  });

  test('a missing dependency names the profile that would supply it', async () => {
    const found = await diagnose(
      [component('Holder').replace('<component', '$& profiles="full"'), component('Needy')],
      { classes: [Holder, recorder('Needy', [], { inject: [Holder] })] },
    );
    expect(found).toMatchObject([{ code: 'unknown-dependency', hint: expect.stringContaining('the profile full') }]);
  });
});
