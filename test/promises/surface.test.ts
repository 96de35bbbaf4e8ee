import { onPostgres } from '../support/app.js';
import { makeHome } from '../support/home.js';
import { exportsOf } from './exports.js';
import { releases } from './releases.js';
import { migrations, surface } from './surface.js';

const engine = onPostgres ? 'postgres' : 'sqlite';
let present, presentMigrations;

beforeAll(async () => {
  present = new Set(await surface());
  presentMigrations = await migrations(engine);
}, 300_000);

describe.each(releases())('of release $version', (release) => {
  test('no export, type name, param, property, command, flag or route has disappeared', () => {
    expect(release.surface.filter((line) => !present.has(line))).toEqual([]);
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
    ]),
  );
  expect([...present].filter((line) => /WorkGate#(open|pause)|NewsService#reader/.test(line))).toEqual([]);
});

test('a member that turns private, and a class that turns into a type, lose their lines', () => {
  const linesOf = (index, thing) => {
    const files = { 'kernel/index.d.ts': index, 'kernel/thing.d.ts': thing, 'kernel/testing/index.d.ts': 'export {};' };
    return exportsOf(`${makeHome({ ...files, 'addons/a/index.d.ts': 'export {};' })}/`);
  };
  const before = linesOf("export { Thing } from './thing.js';", 'export class Thing { a(): void; b: string }');
  const after = linesOf(
    "export type { Thing } from './thing.js';",
    'export class Thing { private a; b: string; c: 1 }',
  );
  expect(before.filter((line) => !after.includes(line))).toEqual(['export mortise Thing', 'export mortise Thing#a']);
});
