import { jest } from '@jest/globals';
import { component as named, lazy, param } from 'mortise';
import { CHECKOUT, launch, mortise } from '../support/command.js';
import { makeHome } from '../support/home.js';
import { boot, component, configuration, diagnose, object, plugin, recorder, value } from './support.js';

const XML = 'extensions/a/conf/portal/configuration.xml';
const withXml = (files, ...statements) => ({ ...files, 'extensions/e.xml': configuration(...statements) });

/** Node's own loader, which jest replaces, is under test too. */
async function valuesOnNode(files, expression) {
  const program = `import { createKernel } from ${JSON.stringify(`${CHECKOUT}dist/kernel/index.js`)};
    const kernel = await createKernel(); await kernel.start(); console.log(JSON.stringify(${expression}));`;
  const cwd = makeHome({ ...files, 'main.mjs': program });
  const { stdout, stderr } = await launch(process.execPath, ['main.mjs'], { cwd }).ended;
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

describe('code as people write it', () => {
  const sharing = (name, opening = '') => `${opening} import { Base } from './base.mjs';
    export class ${name} { static inject = [Base]; constructor(base) { this.fits = base instanceof Base; } }`;

  test.each(['AB', 'BA'])('a file that Node imports and a compiled one share what they import (%s)', async (order) => {
    const files = {
      'extensions/base.mjs': 'export class Base {}',
      'extensions/A.mjs': sharing('A'),
      'extensions/B.mjs': sharing('B', "import 'mortise';"),
    };
    const users = [...order].map((name) => component(`./${name}.mjs#${name}`, { key: name }));
    const home = withXml(files, ...users, component('./base.mjs#Base'));
    expect(await valuesOnNode(home, "[kernel.get('A').fits, kernel.get('B').fits]")).toEqual([true, true]);
  });

  test('CommonJS may export a class in place of an object', async () => {
    const files = {
      'extensions/a/index.js': "module.exports = require('mortise').component('A')(class { a = 1; });",
      'extensions/b.cjs': 'module.exports = class B { b = 2; };',
    };
    const home = withXml(files, component('A'), component('./b.cjs#B', { key: 'B' }));
    expect(await valuesOnNode(home, "[kernel.get('A'), kernel.get('B')]")).toEqual([{ a: 1 }, { b: 2 }]);
  });

  test('a subpath of a package that can only be imported is found', async () => {
    const files = {
      'node_modules/only/package.json': JSON.stringify({ type: 'module', exports: { './sub': { import: './s.js' } } }),
      'node_modules/only/s.js': 'export const size = 3;',
      'extensions/a.ts': "import { size } from 'only/sub'; export class A { size = size; }",
    };
    expect(await valuesOnNode(withXml(files, component('./a.ts#A', { key: 'A' })), "kernel.get('A').size")).toBe(3);
  });

  test('any file may await at its top, import in a cycle, and declare its own module and __dirname', async () => {
    const files = {
      'extensions/index.ts': `import { late } from './late.js'; import { odd } from './odd.js';
        const [module, __dirname] = ['own', import.meta.dirname];
        export class A { seen = [late, odd(3), module, __dirname]; }`,
      'extensions/late.ts': 'export const late = await Promise.resolve(1);',
      'extensions/odd.ts': "import { even } from './even.js'; export const odd = (n) => n > 0 && even(n - 1);",
      'extensions/even.ts': "import { odd } from './odd.js'; export const even = (n) => n === 0 || odd(n - 1);",
    };
    const kernel = await boot(withXml(files, component('./index.ts#A', { key: 'A' })));
    expect(kernel.get('A').seen).toEqual([1, true, 'own', `${kernel.home}/extensions`]);
  });

  test('a top-level await that never ends is named', async () => {
    jest.useFakeTimers({ doNotFake: ['nextTick', 'performance'] });
    try {
      const reached = new Promise((resolve) => (globalThis.hasReachedAwait = resolve));
      const found = diagnose({ 'extensions/a/index.ts': 'hasReachedAwait(); export {}; await new Promise(() => {});' });
      await reached;
      jest.advanceTimersByTime(30_000);
      expect(await found).toMatchObject([
        { code: 'code-failed', file: 'extensions/a/index.ts', message: expect.stringContaining('within 30 s') },
      ]);
    } finally {
      delete globalThis.hasReachedAwait;
      jest.useRealTimers();
    }
  });
});

describe('a class that is not found', () => {
  const code = "import { component } from 'mortise'; @component('acme.A') export class A {}";

  test.each([
    ['acme.A', /^extensions\/a\/a\.ts has it.* extensions\/a\/index\.ts exports/],
    ['./a.ts#A', /Did you mean \.\.\/\.\.\/a\.ts#A\?/],
    ['../../a.ts', /as in \.\.\/\.\.\/a\.ts#Export/],
  ])('%s gets the hint %s', async (type, hint) => {
    expect(await diagnose({ 'extensions/a/a.ts': code, [XML]: configuration(component(type)) })).toMatchObject([
      { code: 'unknown-type', hint: expect.stringMatching(hint) },
    ]);
  });

  test("an extension's folder that is taken for the home gets the real one named", async () => {
    const home = makeHome({ 'extensions/a/index.ts': code, [XML]: configuration(component('acme.A')) });
    expect(await diagnose({}, { home: `${home}/extensions/a` })).toMatchObject([
      { hint: `This folder is an extension, not a home. Name its home instead: ${home}` },
    ]);
  });
});

test("a check's warning about a plugin without a class is kept only when that plugin is skipped", async () => {
  const check = ({ warning }) =>
    ['acme/Lost', 'acme/Other'].forEach((name) => warning({ code: name, message: `There is no ${name}.`, hint: '' }));
  const classes = [Object.assign(recorder('Registry'), { check })];
  const files = [component('Registry', { plugins: plugin('acme/Lost', 'Nothing') })];
  const codes = async (skipUnknown) => (await diagnose(files, { classes, skipUnknown })).map(({ code }) => code);
  expect(await codes(false)).toEqual(['acme/Other', 'unknown-type']);
  expect(await codes(true)).toEqual(['acme/Lost', 'acme/Other', 'unknown-type']);
});

describe("a fault in a class's own description has the line of its declaration", () => {
  const fails = () => {
    throw new Error('boom');
  };

  test.each([
    [{ params: { a: 'string' } }, 'code-failed', /param a is not made with param/],
    [{ params: { a: undefined } }, 'code-failed', /param a is not made with param/],
    [{ params: { a: param.string({ check: fails }) } }, 'code-failed', /boom/],
    [{ inject: [lazy(() => fails())] }, 'undeclared-dependencies', /boom/],
  ])('%j', async (statics, code, message) => {
    const classes = [Object.assign(recorder('A'), statics)];
    expect(await diagnose([component('A', { params: value('a', '1') })], { classes })).toMatchObject([
      { code, line: 2, message: expect.stringMatching(message) },
    ]);
  });

  test.each(['db', 'configService'])('an undeclared argument named %s is not given the params', async (name) => {
    const classes = [named('A')(new Function(`return class { constructor(${name}) {} }`)())];
    expect(await diagnose([component('A')], { classes })).toMatchObject([{ code: 'undeclared-dependencies' }]);
  });
});

test('a misspelt field names the nearest, also one that TypeScript erases', async () => {
  const files = { 'extensions/a.ts': 'export class A {}\nexport class Rule { title?: string; count = 0; }' };
  const params = object('o', './a.ts#Rule', { titel: 'T' });
  expect(await diagnose(withXml(files, component('./a.ts#A', { params })))).toMatchObject([
    { code: 'unknown-field', hint: 'Did you mean title?' },
  ]);
});

describe('a dependency on a class says what would supply it', () => {
  const files = {
    'extensions/a.ts': `export class Store {} export class DiskStore extends Store {}
      export class Shop { static inject = [Store]; }`,
    'extensions/.disk.xml': configuration(component('./a.ts#DiskStore')),
  };

  test.each([
    ['<component profiles="disk"><type>./a.ts#DiskStore</type></component>', /under the profile disk/],
    ['<import profiles="disk">.disk.xml</import>', /under the profile disk/],
    ['<import>.disk.xml</import><remove-configuration>./a.ts#DiskStore</remove-configuration>', /is removed at/],
  ])('%s', async (statement, hint) => {
    expect(await diagnose(withXml(files, component('./a.ts#Shop'), statement))).toMatchObject([
      { code: 'unknown-dependency', hint: expect.stringMatching(hint) },
    ]);
  });
});

test('what an extension prints as it loads stays out of the JSON', async () => {
  const cwd = makeHome({ 'extensions/a/index.js': "console.log('loaded');" });
  const { stdout, stderr } = await mortise(['check', '--addons=none', '--json'], { cwd });
  expect([JSON.parse(stdout), stderr]).toEqual([{ diagnostics: [] }, 'loaded\n']);
});
