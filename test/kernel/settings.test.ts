import { pathToFileURL } from 'node:url';
import { createKernel } from 'mortise';
import { serve } from '../support/command.js';
import { makeHome } from '../support/home.js';
import { boot, brief, component, configuration, diagnose, external, object, plugin } from './support.js';
import { PORTAL, recorder, ROOT, value } from './support.js';

const PROPERTIES = 'conf/exo.properties';
const classes = [recorder('A')];
const reading = (text) => ({ [PORTAL]: configuration(component('A', { params: value('a', text) })) });
const configurator = (name, text) =>
  configuration(
    component('org.exoplatform.container.PropertyConfigurator', {
      params: `<properties-param><name>properties</name><property name="${name}" value="${text}"/></properties-param>`,
    }),
  );

describe('exo.properties', () => {
  test.each([
    ['mortise.addons=evnts', '2 error unknown-addon'],
    ['mortise.extensions=absent', '2 error bad-extension'],
    ['mortise.deadline.ms=30s', '2 error bad-value'],
    ['a="quoted"', '2 warning bad-value'],
    ['a=C:\\new\\files', '2 warning bad-value'],
    ['a=data\\uploads', '2 warning bad-value'],
    ['shop.tilte=Tea', '2 warning unused-property'],
  ])('%s gives %s', async (line, expected) => {
    const files = { ...reading('${shop.title:}'), [PROPERTIES]: `# Settings\n${line}` };
    expect(brief(await diagnose(files, { classes }))).toEqual([expected]);
  });

  test.each(['a=C:\\\\new\\\\files', 'a=\\u00e9\\t\\:', 'a="b" or "c"', 'a=b,\\\n  c', 'shop.title2=Tea', 'other=1'])(
    '%j is fine',
    async (line) => {
      expect(await diagnose({ ...reading('${shop.title:}'), [PROPERTIES]: line }, { classes })).toEqual([]);
    },
  );
});

describe('a configurator', () => {
  test('can enable an extension', async () => {
    const files = {
      'extensions/a/mortise.json': '{ "enabledBy": "a.on" }',
      [`extensions/a/${PORTAL}`]: configuration(component('A')),
      [ROOT]: configurator('a.on', 'true'),
    };
    expect((await boot(files, { classes })).get('A')).toBeInstanceOf(classes[0]);
  });

  test('is told when it comes too late', async () => {
    expect(brief(await diagnose({ [ROOT]: configurator('exo.profiles', 'dev') }))).toEqual([
      '2 warning unused-property',
    ]);
  });
});

describe('files', () => {
  test.each([
    'exo.properties',
    'conf/exo.properties.txt',
    'configuration.xml',
    'conf/portal/configuration.xml.txt',
    'extensions/a/conf/portal/config.xml',
  ])('%s is not passed over in silence', async (file) => {
    expect(await diagnose({ 'extensions/a/index.ts': '', [file]: '' })).toMatchObject([{ code: 'unread-file', file }]);
  });

  test.each(['gatein-resources.xml', 'locale/a_en.properties'])('an extension may hold only %s', async (file) => {
    expect(await diagnose({ [`extensions/a/${file}`]: '' })).toEqual([]);
  });

  test('an imported folder is shown at the import', async () => {
    expect(brief(await diagnose(['<import>.</import>']))).toEqual(['2 error missing-import']);
  });
});

test('each portal takes war: files and overrides from its own dependencies, in its own order', async () => {
  const DEFINITION = 'org.exoplatform.container.definition.PortalContainerDefinition';
  const portal = (name, ...extensions) => {
    const items = extensions.map((extension) => `<value><string>${extension}</string></value>`).join('');
    return object(name, DEFINITION, {
      name,
      dependencies: `<collection type="java.util.ArrayList">${items}</collection>`,
    });
  };
  const params = portal('portal', 'a', 'b') + portal('reversed', 'b', 'a') + portal('alone', 'a');
  const war = (name) => ({
    [`extensions/${name}/WEB-INF/conf/configuration.xml`]: configuration('<import>war:/conf/part.xml</import>'),
    [`extensions/${name}/WEB-INF/conf/part.xml`]: configuration(component('A', { params: value('from', name) })),
  });
  const definitions = plugin('p', `${DEFINITION}Plugin`, { method: 'registerPlugin', params });
  const root = configuration(external('org.exoplatform.container.definition.PortalContainerConfig', definitions));
  const kernel = await boot({ ...war('a'), ...war('b'), [ROOT]: root }, { classes });
  const from = (name) => kernel.container(name).get('A').params.value('from');
  expect(['portal', 'reversed', 'alone'].map(from)).toEqual(['b', 'a', 'a']);
});

describe('options', () => {
  test('a home may be a URL, and a list may be text', async () => {
    const home = makeHome({ [PORTAL]: configuration('<component profiles="dev"><type>A</type></component>') });
    const kernel = await boot({}, { home: pathToFileURL(home), profiles: 'dev,test', addons: 'events', classes });
    expect(
      kernel
        .container()
        .components()
        .map(({ key }) => key),
    ).toEqual(expect.arrayContaining(['A', 'org.exoplatform.services.listener.ListenerService']));
  });

  test("['none'] is no addon", async () => {
    expect((await boot({}, { addons: ['none'] })).container().components()).toEqual([]);
  });

  test('a path in place of the options, or an import that is undefined, is named', async () => {
    await expect(createKernel('app')).rejects.toThrow('createKernel({ home:');
    const kernel = await boot({});
    expect(() => kernel.get(undefined)).toThrow('Check the import');
  });

  test('--port is served, whichever addons were chosen', async () => {
    const server = await serve(makeHome(), ['--addons=none']);
    expect((await fetch(`${server.url}/rest/health`)).status).toBe(200);
    expect((await server.stop()).code).toBe(0);
  });
});
