import { ResourceBinder } from 'mortise/addons/rest';
import { startApp } from '../../support/app.js';
import { http } from '../../support/http.js';
import { ADMIN, basic, withUsers } from '../../support/users.js';

let app, admin;
const as = (...credentials) => http(`${app.url}/rest/v1`, basic(...credentials));

beforeAll(async () => {
  app = await startApp(withUsers({ john: 'manager:/spaces/administrators', ann: ADMIN }, { addons: ['rest'] }));
  admin = as('ann');
});
afterAll(() => app.close());

test('every route for administrators refuses another user', async () => {
  const routes = app
    .get(ResourceBinder)
    .routes()
    .filter(({ path }) => /v1\/(users|groups|membership)/.test(path));
  expect(routes).toHaveLength(18);
  for (const { method, path } of routes) {
    const { status } = await as('john').request(method, path.replace(/^\/?v1/, '').replace(/\{.*\}/, 'john'));
    expect([method, path, status]).toEqual([method, path, 403]);
  }
});

test('a user is created, found, changed, disabled and removed', async () => {
  const { body: created } = await admin.post('/users', { userName: 'bob', password: 'long enough', firstName: 'Bob' });
  expect(created).toEqual({
    ...{ userName: 'bob', firstName: 'Bob', lastName: '', email: '', displayName: 'Bob', enabled: true },
    identityId: expect.stringMatching(/^\d+$/),
    createdDate: expect.any(String),
  });
  expect((await admin.get('/users?q=BOB')).body).toEqual({ entities: [created], offset: 0, limit: 100, size: 1 });
  const changed = await admin.put('/users/bob', { ...created, lastName: 'Ray', password: 'even longer' });
  expect(changed.body).toEqual({ ...created, lastName: 'Ray', displayName: 'Bob Ray' });
  expect((await as('bob', 'even longer').get('/me')).body).toMatchObject({
    displayName: 'Bob Ray',
    isAdministrator: false,
  });
  await admin.put('/users/bob', { enabled: false });
  expect((await admin.get('/users?enabled=false')).body.entities).toMatchObject([{ userName: 'bob' }]);
  expect([(await admin.delete('/users/bob')).status, (await admin.get('/users/bob')).status]).toEqual([204, 404]);
});

test.each([
  ['bad-user-name', 'POST', '/users', { userName: 'a b' }],
  ['bad-email', 'PUT', '/users/john', { email: 'nowhere' }],
  ['bad-group-name', 'POST', '/groups', { name: 'a:b' }],
  ['fixed-field', 'PUT', '/users/john', { userName: 'jack' }],
  ['fixed-field', 'PUT', '/groups/platform/guests', { name: 'visitors' }],
  ['fixed-field', 'PUT', '/groups/platform/guests', { parentId: '/spaces' }],
  ['fixed-field', 'PUT', '/membershipTypes/author', { name: 'writer', description: '' }],
  ['own-account', 'DELETE', '/users/ann', undefined],
  ['super-user', 'DELETE', '/users/root', undefined],
  ['essential-group', 'DELETE', '/groups/spaces', undefined],
  ['group-has-children', 'DELETE', '/groups/platform', undefined],
])('a program can tell the refusal %s', async (code, method, path, json) => {
  expect((await admin.request(method, path, { json })).body.code).toBe(code);
});

test('a change with one bad field changes nothing', async () => {
  expect((await admin.put('/users/john', { password: 'another one', email: 'nowhere' })).status).toBe(400);
  expect((await as('john').get('/me')).status).toBe(200);
});

test('a group and a type are created, used, changed and removed', async () => {
  const { body: group } = await admin.post('/groups', { name: 'R & D', parentId: '/platform' });
  expect((await admin.put('/groups/platform/R%20&%20D', { ...group, label: 'Lab' })).body).toEqual({
    ...group,
    label: 'Lab',
  });
  expect((await admin.get(`/groups/${encodeURIComponent(group.id)}`)).body.label).toBe('Lab');
  expect((await admin.get('/groups?parentId=/platform&q=lab')).body.size).toBe(1);
  expect((await admin.get('/groups?parentId=/')).body.entities).toMatchObject([{ id: '/platform' }, { id: '/spaces' }]);
  await admin.post('/membershipTypes', { name: 'chief' });
  await admin.put('/membershipTypes/chief', { description: 'Leads' });
  expect((await admin.get('/membershipTypes')).body).toContainEqual({ name: 'chief', description: 'Leads' });

  const membership = { userName: 'john', groupId: group.id, type: 'chief' };
  await admin.post('/memberships', membership);
  expect((await admin.get('/memberships?type=chief')).body.entities).toEqual([membership]);
  expect((await admin.delete('/membershipTypes/chief')).status).toBe(204);
  expect((await admin.delete('/groups/platform/R%20&%20D')).status).toBe(204);
  expect((await admin.get('/memberships?type=chief')).body.size).toBe(0);
});

test('a membership counts from the next request on, and until it is taken away', async () => {
  const query = { userName: 'john', groupId: '/platform/administrators', type: 'member' };
  await admin.post('/memberships', query);
  expect((await as('john').get('/users')).status).toBe(200);
  await admin.delete('/memberships', undefined, { query });
  expect((await as('john').get('/users')).status).toBe(403);
});

test('the super user administers even without memberships', async () => {
  for (const query of (await admin.get('/memberships?userName=root')).body.entities) {
    await admin.delete('/memberships', undefined, { query });
  }
  expect((await as('root').get('/me')).body).toMatchObject({ memberships: [], isAdministrator: true });
  expect((await as('root').put('/users/root', { firstName: 'Ada' })).status).toBe(200);
});

test.each([
  ['POST', '/users', {}, 400, 'userName'],
  ['POST', '/users', { userName: 'x', password: 'short' }, 400, 'at least 8'],
  ['POST', '/users', { userName: 'x', pasword: 'long enough' }, 400, 'pasword'],
  ['POST', '/users', { userName: 'JOHN' }, 409, '"john" exists'],
  ['PUT', '/users/john', { enable: false }, 400, 'enable'],
  ['PUT', '/users/john', { password: '' }, 400, 'at least 8'],
  ['PUT', '/users/gone', {}, 404, 'no user "gone"'],
  ['PUT', '/users/root', { password: 'taken over' }, 403, 'Only the super user'],
  ['PUT', '/users/ann', { enabled: false }, 403, 'your own account'],
  ['DELETE', '/users/ann', undefined, 403, 'your own account'],
  ['DELETE', '/users/root', undefined, 409, 'super user'],
  ['GET', '/users?limit=1001', undefined, 400, 'limit'],
  ['POST', '/groups', { name: 'platform' }, 409, 'exists'],
  ['POST', '/groups', { name: 'x', parent: '/platform' }, 400, 'parent'],
  ['DELETE', '/groups/platform/administrators', undefined, 409, 'cannot work without'],
  ['DELETE', '/groups/platform', undefined, 409, 'Remove that first'],
  ['DELETE', '/membershipTypes/member', undefined, 409, 'cannot work without'],
  ['POST', '/memberships', { userName: 'john', groupId: '/platform/users' }, 409, 'already'],
  ['DELETE', '/memberships?userName=john', undefined, 400, 'groupId'],
  ['DELETE', '/memberships?userName=john&groupId=/x&type=member', undefined, 404, 'no such membership'],
])('%s %s %j is a %i that says why', async (method, path, json, status, text) => {
  expect(await admin.request(method, path, { json })).toMatchObject({
    status,
    body: { message: expect.stringContaining(text) },
  });
});

test('a user who is in no group still has an own account', async () => {
  await admin.post('/users', { userName: 'lone', password: 'long enough' });
  await admin.delete('/memberships?userName=lone&groupId=/platform/users&type=member');
  const lone = as('lone', 'long enough');
  expect((await lone.get('/me')).body).toMatchObject({ userName: 'lone', roles: [] });
  const change = { currentPassword: 'long enough', newPassword: 'even longer' };
  expect((await lone.put('/me/password', change)).status).toBe(204);
});

test('what a GET gave for a group or a type can be sent back', async () => {
  for (const path of ['/groups/platform', '/groups/platform/guests', '/membershipTypes/author']) {
    const { body } = await admin.get(path);
    expect((await admin.put(path, body)).body).toEqual(body);
  }
});
