import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { Clock, ManualClock } from 'mortise/addons/commons';
import { Directory, Identity } from 'mortise/addons/organization';
import { RepositoryService } from 'mortise/addons/repository';
import { TemplateService } from 'mortise/addons/templates';
import { startApp } from '../support/app.js';
import { docExample } from '../support/docs.js';
import { http } from '../support/http.js';
import { addUser, PASSWORD, USER_PROPERTIES } from '../support/users.js';

const example = new URL('../../examples/publication/', import.meta.url);
const clock = new ManualClock('2030-03-01T08:00:00Z');
const NODES = '/rest/v1/repository/nodes/collaboration/sites/press';
const STATUS = '/rest/v1/publication/status/collaboration/sites/press/results';
const MINUTE = 60_000;
let app;

beforeAll(async () => {
  app = await startApp({
    addons: ['rest'],
    extensions: [new URL('extensions/press', example)],
    files: { 'conf/exo.properties': readFileSync(new URL('conf/exo.properties', example)) },
    properties: USER_PROPERTIES,
    replace: [[Clock, clock]],
  });
  await addUser(app, 'reader');
});
afterAll(() => app?.close());

const as = (user) => (user ? http(app).as(user, user === 'reader' ? PASSWORD : 'hot-off-the-press') : http(app));
const stateNow = async () => (await as('writer').get(STATUS)).body.state;
const publicTitle = async () => (await as().get(`${NODES}/results`)).body.properties?.['exo:title'];

/** Everybody else is refused and changes nothing; then the right user succeeds. */
async function onlyAs(right, change) {
  const from = await stateNow();
  const isLive = (await publicTitle()) !== undefined;
  const refusals = { '': 401, reader: isLive ? 403 : 404, writer: 403, reviewer: 403, publisher: 403 };
  for (const [user, status] of Object.entries(refusals).filter(([user]) => user !== right)) {
    expect([user, (await as(user).patch(STATUS, { from, ...change })).status]).toEqual([user, status]);
  }
  expect(await stateNow()).toBe(from);
  if (right) expect((await as(right).patch(STATUS, { from, ...change })).body.state).toBe(change.state);
}

test('it boots without a warning, and its first release is public in its own view and skin', async () => {
  expect(app.kernel.diagnostics).toEqual([]);
  const session = app.get(RepositoryService).session(Identity.ANONYMOUS, 'live');
  const html = await app.get(TemplateService).renderView(session, '/sites/press/welcome');
  expect(html).toMatch(
    /<style>\.PressRelease li.*<h2>The press office opens<\/h2>.*<em>here<\/em>.*<li>company<\/li>/s,
  );
});

test('a release goes from draft to unpublished, and readers only ever see its live version', async () => {
  const writer = app.get(RepositoryService).session(await app.get(Directory).identityOf('writer'));
  const fields = new URLSearchParams({ 'field.title': 'Results', 'field.topics': 'company' });
  await app.get(TemplateService).submitDialog(writer, { parent: '/sites/press', type: 'press:release' }, { fields });
  expect(await stateNow()).toBe('draft');

  await onlyAs('writer', { state: 'pending' });
  await onlyAs('reviewer', { state: 'approved' });
  await onlyAs(undefined, { state: 'published' });
  await onlyAs('publisher', { state: 'staged', startDate: '2030-03-01T08:10:00Z', endDate: '2030-03-01T08:30:00Z' });
  await clock.advanceTo('2030-03-01T08:09:59Z');
  expect(await publicTitle()).toBeUndefined();
  await clock.advance(MINUTE);
  expect([await stateNow(), await publicTitle()]).toEqual(['published', 'Results']);

  await as('writer').patch(`${NODES}/results`, { properties: { 'exo:title': 'Better results' } });
  expect([await stateNow(), await publicTitle()]).toEqual(['draft', 'Results']);
  expect((await as('reader').get(`${NODES}/results?mode=edit`)).body.title).toBe('Results');
  expect((await as('writer').get(`${NODES}/results?mode=live`)).body.title).toBe('Results');
  expect((await as('writer').get(`${NODES}/results?mode=edit`)).body.title).toBe('Better results');

  await onlyAs('writer', { state: 'pending' });
  await onlyAs('reviewer', { state: 'approved' });
  await onlyAs('publisher', { state: 'staged' });
  expect(await publicTitle()).toBe('Results');
  await clock.advance(2 * MINUTE);
  expect(await publicTitle()).toBe('Better results');

  await clock.advanceTo('2030-03-01T08:31:00Z');
  expect([await stateNow(), await publicTitle()]).toEqual(['unpublished', undefined]);

  await onlyAs('publisher', { state: 'staged' });
  await clock.advance(2 * MINUTE);
  await onlyAs('publisher', { state: 'unpublished' });
  expect(await publicTitle()).toBeUndefined();

  const { history } = (await as('writer').get(STATUS)).body;
  expect(history.slice(0, 7).map(({ state, user }) => `${state} by ${user}`)).toEqual([
    'enrolled by writer',
    'draft by writer',
    'pending by writer',
    'approved by reviewer',
    'staged by publisher',
    'published by __system',
    'draft by writer',
  ]);
}, 60_000);

test("the README's commands lead to a public release", async () => {
  const script = docExample('../examples/publication/README.md', 'sh');
  const env = { PATH: process.env.PATH, REST: `${app.url}/rest/v1` };
  await promisify(execFile)('sh', ['-ec', script], { env });
  await clock.advance(2 * MINUTE);
  expect((await as().get(`${NODES}/launch`)).body.title).toBe('We launch');
}, 30_000);
