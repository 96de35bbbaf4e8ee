import { onPostgres } from '../support/app.js';
import { makeHome } from '../support/home.js';
import { exportsOf } from './exports.js';
import { brokenPromises, changesBetween, withChanges } from './lines.js';
import { releases } from './releases.js';
import { migrations, surface } from './surface.js';

const engine = onPostgres ? 'postgres' : 'sqlite';
let present, presentMigrations;

beforeAll(async () => {
  present = new Set(await surface());
  presentMigrations = await migrations(engine);
}, 300_000);

describe.each(releases())('of release $version', (release) => {
  test('no export, type name, param, property, command, flag or route has disappeared, or needs more', () => {
    expect(brokenPromises(release.surface, present)).toEqual([]);
  });

  test.each(Object.entries(release.migrations[engine]))('%s has only added migrations', (contributor, released) => {
    expect(presentMigrations[contributor]?.slice(0, released.length)).toEqual(released);
  });
});

test('the surface has lines of every kind, and none of what is internal', () => {
  expect([...present]).toEqual(
    expect.arrayContaining([
      'export mortise createKernel',
      'export mortise param.string',
      'export mortise/testing TestKernel#restart',
      'export mortise/addons/organization OrganizationService#users.create',
      'type org.exoplatform.services.organization.OrganizationService set-method addListenerPlugin',
      'type mortise.rest.HttpListener value-param port',
      'property mortise.database.url',
      'command start --port',
      'command import-content --dry-run',
      'route GET /contents/{}',
      'page POST /portal/login',
      'entry ./testing',
      'export mortise createKernel(1).home',
      'export mortise/addons/files FileService#hold(2) needs type',
      'type org.exoplatform.services.naming.BindReferencePlugin needs value-param bind-name',
      'command --version',
      'command explain needs (1)',
      'route GET /contents/{} query lang',
      'route POST /v1/users body needs userName',
    ]),
  );
  expect([...present].filter((line) => /WorkGate#(open|pause)|NewsService#reader/.test(line))).toEqual([]);
});

test('a release is its changes on top of the one before', () => {
  const [first, second] = [
    ['f', 'f(1)', 'f needs (1)'],
    ['f', 'f(1)', 'g'],
  ];
  expect(changesBetween(first, second)).toEqual(['no longer: f needs (1)', 'g']);
  expect(withChanges(first, changesBetween(first, second))).toEqual(second);
});

describe('a change to the declarations', () => {
  // The name, what was released, what is there now, and the promises that this breaks.
  const CHANGES = [
    ['hidden', 'class hidden { a(): void; b: 1 }', 'class hidden { private a; b: 1; c: 1 }', ['gone: #a']],
    ['typed', 'class typed {}', 'interface typed {}', ['gone: ']],
    ['fewer', 'function fewer(a: 1, b?: 1): void', 'function fewer(a: 1): void', ['gone: (2)']],
    ['more', 'class more { m(a: 1): void }', 'class more { m(a: 1, b: 1): void }', ['new: #m needs (2)']],
    ['built', 'class built { constructor(a?: 1) }', 'class built { constructor(a: 1) }', ['new:  needs (1)']],
    ['base', 'abstract class base {}', 'abstract class base { abstract m(): void }', ['new: # needs m']],
    ['lost', 'function lost(o: { a?: 1; b?: 1 }[]): void', 'function lost(o: { a?: 1 }[]): void', ['gone: (1).b']],
    ['asks', 'const asks: (o: { a: { b?: 1 } }) => 1', 'const asks: (o: { a: { b: 1 } }) => 1', ['new: (1).a needs b']],
    ['word', "function word(a: 'x' | 'y'): void", "function word(a: 'x'): void", ['gone: (1)=y']],
    [
      'renamed',
      'interface A { a: 1 }; export function renamed(o: A): 1',
      'interface A { a: 1 }; export function renamed(o: Partial<A>): 1',
      [],
    ],
    ['wider', 'function wider(a: { b: 1 }): void', 'function wider(o?: { b?: 1; c?: { d: 1 } }, e?: 1): void', []],
  ];
  const linesOf = (column) => {
    const index = CHANGES.map((change) => `export ${change[column]};`).join('\n');
    const empty = { 'kernel/testing/index.d.ts': 'export {};', 'addons/a/index.d.ts': 'export {};' };
    return exportsOf(`${makeHome({ 'kernel/index.d.ts': index, ...empty })}/`);
  };

  test('breaks a promise when it offers less or needs more', () => {
    const expected = CHANGES.flatMap(([name, , , broken]) =>
      broken.map((line) => line.replace(': ', `: export mortise ${name}`)),
    );
    expect(brokenPromises(linesOf(1), linesOf(2)).sort()).toEqual(expected.sort());
  });
});
