import { ListenerService } from 'mortise/addons/events';
import { MetadataService } from 'mortise/addons/metadata';
import { OrganizationService } from 'mortise/addons/organization';
import { Database } from 'mortise/addons/persistence';
import { SpaceService } from 'mortise/addons/social';
import { startApp } from '../../support/app.js';
import { http } from '../../support/http.js';
import { addUser, basic, withUsers } from '../../support/users.js';
import { ok, startSocial, tagLink } from './support.js';

let app;
let john;
let mary;
let heard;
let refused;

beforeAll(async () => {
  app = await startSocial({ john: '', mary: '', paul: '' });
  [john, mary] = ['john', 'mary'].map(app.as);
  const hear = (change) => (_space, detail) => {
    if (change === refused) throw new Error('A listener refuses');
    heard.push(typeof detail === 'string' ? `${change} ${detail}` : change);
  };
  const changes = ['spaceCreated', 'spaceUpdated', 'spaceRemoved', 'joined', 'left'];
  app.get(SpaceService).addSpaceListener(Object.fromEntries(changes.map((change) => [change, hear(change)])));
});
beforeEach(async () => {
  [heard, refused] = [[], undefined];
  for (const { id } of ok(await app.as('root').get('/spaces?limit=500')).spaces)
    await app.get(SpaceService).deleteSpace(id);
  heard = [];
});
afterAll(() => app.close());

const count = (table) => app.get(Database).queryValue(`SELECT COUNT(*) FROM ${table}`);
const namesIn = async (api, query) => ok(await api.get('/spaces', { query })).spaces.map((space) => space.displayName);
const rolesIn = async (space, query) =>
  Object.fromEntries(
    ok(await app.as('root').get(`/spaces/${space.id}/users`, { query })).users.map((user) => [
      user.username,
      user.roles,
    ]),
  );
const give = (api, user, space, role) => api.post('/spacesMemberships', { user, space: space.id, role });
const take = (api, user, space, role) => api.delete('/spacesMemberships', { user, space: space.id, role });

test('a new space has its creator as manager, and is found by id or name, under both prefixes', async () => {
  const space = await app.createSpace('john', { displayName: ' Équipe  R&D ', description: '<b>Ours</b>' });
  expect(space).toMatchObject({
    id: expect.stringMatching(/^\d+$/),
    prettyName: 'equipe_r_d',
    groupId: '/spaces/equipe_r_d',
    displayName: 'Équipe R&D',
    description: '<b>Ours</b>',
    visibility: 'private',
    createdDate: '2030-01-01T00:00:00.000Z',
    isManager: true,
  });
  for (const path of [space.id, 'equipe_r_d', 'byPrettyName/equipe_r_d']) {
    expect(ok(await john.get(`/spaces/${path}`))).toEqual(space);
  }
  expect(ok(await http(app, basic('john')).get(`/rest/v1/social/spaces/${space.id}`))).toEqual(space);
});

test.each([
  ['2025', 'space_2025'],
  ['Q', 'q'],
  ['!!!', 'space'],
  ['../platform/administrators', 'platform_administrators'],
  ['日本 チーム', '日本_チーム'],
  ['हिन्दी', 'हिन्दी'],
  ['Users', 'users'],
  ['ﷺ'.repeat(200), expect.stringMatching(/^.{80}$/)],
])('a space may be called %s', async (displayName, prettyName) => {
  const space = await app.createSpace('john', { displayName });
  expect(space).toMatchObject({ displayName, prettyName });
  expect(ok(await john.get(`/spaces/byPrettyName/${encodeURIComponent(space.prettyName)}`)).id).toBe(space.id);
});

test('spaces of one name get groups of their own, even when made at once or when the group exists', async () => {
  await app.get(OrganizationService).groups.create({ parentId: '/spaces', name: 'twin' });
  const spaces = await Promise.all([1, 2, 3].map(() => app.createSpace('john', { displayName: 'Twin' })));
  expect(spaces.map((space) => space.prettyName).sort()).toEqual(['twin_2', 'twin_3', 'twin_4']);
});

test.each([
  [{}, 'displayName'],
  [{ displayName: ' \u00a0\n' }, 'displayName'],
  [{ displayName: 7 }, 'displayName'],
  [{ displayName: 'x'.repeat(201) }, '200 characters'],
  [{ displayName: 'x', description: 'x'.repeat(2001) }, '2000 characters'],
  [{ displayName: 'x', visibility: 'secret' }, 'visibility'],
])('bad space %# is a 400 that names the cause', async (body, words) => {
  expect(await john.post('/spaces', body)).toMatchObject({
    status: 400,
    body: { message: expect.stringContaining(words) },
  });
  expect(await count('SOC_SPACES')).toBe(0);
});

test.each(['0', '999999', '9'.repeat(30), '-1', 'nowhere', "'"])('the space %s is a 404', async (id) => {
  expect((await john.get(`/spaces/${id}`)).status).toBe(404);
});

test('an update changes what it names, and never the address or the group', async () => {
  const space = await app.createSpace('john', { description: 'Kept' });
  const updated = ok(
    await john.put(`/spaces/${space.id}`, { displayName: 'Crew', visibility: 'hidden', groupId: '/platform' }),
  );
  expect(updated).toEqual({ ...space, displayName: 'Crew', visibility: 'hidden' });
  expect(await app.get(OrganizationService).groups.find(space.groupId)).toMatchObject({ label: 'Crew' });
});

test('the list is by name, searched, filtered and paged, and its size leaves out what the caller cannot see', async () => {
  await app.createSpace('john', { displayName: 'zeta', description: '100% sales' }, { mary: 'member' });
  await app.createSpace('john', { displayName: 'Été', visibility: 'public' });
  await app.createSpace('john', { displayName: 'Secret', visibility: 'hidden' });
  await app.createSpace('john', { displayName: 'Press' }, { mary: 'member', paul: 'redactor' });
  await app.createSpace('mary', { displayName: 'Alpha', visibility: 'hidden' });
  expect(await namesIn(mary)).toEqual(['Alpha', 'Été', 'Press', 'zeta']);
  expect(await namesIn(app.as('root'))).toContain('Secret');
  expect(await namesIn(mary, { filterType: 'member' })).toEqual(['Alpha', 'Press', 'zeta']);
  expect(await namesIn(mary, { filterType: 'redactor' })).toEqual(['Alpha', 'zeta']);
  expect(await namesIn(mary, { filterType: 'manager' })).toEqual(['Alpha']);
  expect(await namesIn(mary, { q: 'ETE' })).toEqual(['Été']);
  expect(await namesIn(mary, { q: '% zet' })).toEqual(['zeta']);
  expect(await namesIn(mary, { q: 'secret' })).toEqual([]);
  expect(ok(await mary.get('/spaces?offset=1&limit=1'))).toMatchObject({ spaces: [{ displayName: 'Été' }], size: 4 });
  for (const query of ['offset=-1', 'limit=1001', 'limit=x', 'filterType=mine']) {
    expect((await mary.get(`/spaces?${query}`)).status).toBe(400);
  }
});

describe('roles', () => {
  test('any role makes a member; taking one leaves the member, and taking member takes all', async () => {
    const space = await app.createSpace('john', {}, { mary: 'REDACTOR' });
    ok(await give(john, 'mary', space, 'publisher'));
    ok(await give(john, 'mary', space, 'publisher'));
    expect(await rolesIn(space)).toEqual({ john: ['member', 'manager'], mary: ['member', 'redactor', 'publisher'] });
    expect(await rolesIn(space, { role: 'redactor' })).toEqual({ mary: expect.anything() });
    expect(await rolesIn(space, { q: 'JOH' })).toEqual({ john: expect.anything() });
    ok(await take(john, 'mary', space, 'redactor'));
    expect((await rolesIn(space)).mary).toEqual(['member', 'publisher']);
    ok(await take(john, 'mary', space));
    ok(await take(john, 'paul', space, 'redactor'));
    expect(await rolesIn(space)).toEqual({ john: ['member', 'manager'] });
    expect(heard).toEqual(['spaceCreated john', 'joined mary', 'left mary']);
  });

  test('the first redactor takes the right to write from plain members at once, and the last gives it back', async () => {
    const space = await app.createSpace('john', {}, { mary: 'member' });
    const canRedact = async () => ok(await mary.get(`/spaces/${space.id}`)).canRedact;
    expect(await canRedact()).toBe(true);
    ok(await give(john, 'paul', space, 'redactor'));
    expect(await canRedact()).toBe(false);
    ok(await take(john, 'paul', space));
    expect(await canRedact()).toBe(true);
  });

  test('a membership of type * is every role, and can be cut down', async () => {
    const space = await app.createSpace('john');
    await app.get(OrganizationService).memberships.add({ userName: 'mary', groupId: space.groupId, type: '*' });
    expect((await rolesIn(space)).mary).toEqual(['member', 'manager', 'redactor', 'publisher']);
    ok(await take(john, 'mary', space, 'manager'));
    expect((await rolesIn(space)).mary).not.toContain('manager');
    expect(heard).not.toContain('left mary');
  });

  test('the last manager cannot leave or step down', async () => {
    const space = await app.createSpace('john', {}, { mary: 'member' });
    for (const role of ['manager', 'member']) {
      expect(await take(john, 'john', space, role)).toMatchObject({ status: 409, body: { code: 'last-manager' } });
    }
    ok(await give(john, 'mary', space, 'manager'));
    const statuses = await Promise.all([take(john, 'john', space), take(mary, 'mary', space)]);
    expect(statuses.map(({ status }) => status).sort()).toEqual([204, 409]);
  });

  test('an unknown user, space or role is named', async () => {
    const space = await app.createSpace('john');
    expect(await give(john, 'nobody', space)).toMatchObject({ status: 404, text: expect.stringContaining('nobody') });
    expect(await give(john, 'mary', { id: 'nowhere' })).toMatchObject({
      status: 404,
      text: expect.stringContaining('nowhere'),
    });
    expect(await give(john, 'mary', space, 'owner')).toMatchObject({
      status: 400,
      text: expect.stringContaining('role'),
    });
  });

  test('candidates are the enabled users who are not members yet', async () => {
    const space = await app.createSpace('john', {}, { mary: 'member' });
    expect(ok(await john.get(`/spaces/${space.id}/candidates?q=doe`)).users).toEqual([
      { username: 'paul', fullname: 'Paul Doe' },
    ]);
  });
});

describe('removal', () => {
  const TABLES = ['SOC_SPACES', 'SOC_ACTIVITIES', 'SOC_ACTIVITY_LIKERS', 'SOC_ACTIVITY_COMMENTS', 'SOC_METADATA_ITEMS'];
  const counts = async () => Promise.all(TABLES.map(count));

  async function givenBusySpace(fan = 'mary') {
    const space = await app.createSpace('john', {}, { [fan]: 'member' });
    const { id } = await app.post('john', space, tagLink('#news'));
    for (const path of [`/activities/${id}/likes`, `/favorites/activity/${id}`, `/favorites/space/${space.id}`]) {
      ok(await app.as(fan).post(path));
    }
    ok(await app.as(fan).post(`/activities/${id}/comments`, { title: 'Good' }));
    return { space, id };
  }

  test('a space takes its activities, their shares elsewhere, its items, tags and groups', async () => {
    const { space, id } = await givenBusySpace();
    const other = await app.createSpace('john', { displayName: 'Other' });
    ok(await john.post(`/activities/${id}/share`, { targetSpaces: [other.id] }));
    const { groups } = app.get(OrganizationService);
    await groups.create({ parentId: space.groupId, name: 'editors' });
    heard = [];
    ok(await john.delete(`/spaces/${space.id}`));
    expect(await counts()).toEqual([1, 0, 0, 0, 0]);
    expect(await app.get(MetadataService).getMetadatas('tags')).toMatchObject([{ audienceId: Number(other.id) }]);
    expect(await groups.find(space.groupId)).toBeUndefined();
    expect(heard).toEqual(['spaceRemoved']);

    const successor = await app.createSpace('paul');
    expect(successor.id).not.toBe(space.id);
    expect(await rolesIn(successor)).toEqual({ paul: ['member', 'manager'] });
  });

  test('removing its group removes a space', async () => {
    const { space } = await givenBusySpace();
    await app.get(OrganizationService).groups.remove(space.groupId);
    expect(await counts()).toEqual([0, 0, 0, 0, 0]);
  });

  test('a listener that throws undoes the whole change, and no event is sent', async () => {
    const { space } = await givenBusySpace();
    const events = [];
    app.get(ListenerService).addListener('social.space.removed', (event) => void events.push(event));
    const before = await counts();
    refused = 'spaceRemoved';
    expect((await john.delete(`/spaces/${space.id}`)).status).toBe(500);
    refused = 'spaceCreated';
    expect((await john.post('/spaces', { displayName: 'Undone' })).status).toBe(500);
    expect([await counts(), events]).toEqual([before, []]);
    expect(await app.get(OrganizationService).groups.find('/spaces/undone')).toBeUndefined();
  });

  test("a member who leaves loses their favorites in that space, and nobody else's go", async () => {
    const { space, id } = await givenBusySpace();
    const other = await app.createSpace('mary', { displayName: 'Other' });
    ok(await mary.post(`/favorites/space/${other.id}`));
    ok(await john.post(`/favorites/activity/${id}`));
    ok(await take(mary, 'mary', space));
    expect(ok(await mary.get('/favorites')).favoritesItem).toMatchObject([{ objectId: other.id }]);
    expect(ok(await john.get(`/activities/${id}`))).toMatchObject({ favorite: true, tags: ['news'] });
  });

  test('a removed user leaves their writing but no likes or favorites, and a namesake inherits no right to it', async () => {
    await addUser(app, 'lisa');
    const { space, id } = await givenBusySpace('lisa');
    const own = await app.post('lisa', space);
    await app.get(OrganizationService).users.remove('lisa');
    expect(ok(await john.get(`/activities/${id}`))).toMatchObject({ likesCount: 0, commentsCount: 1 });

    await addUser(app, 'lisa');
    const lisa = app.as('lisa');
    const [comment] = ok(await john.get(`/activities/${id}/comments`)).comments;
    expect((await lisa.get(`/activities/${own.id}`)).status).toBe(403);
    expect((await lisa.delete(`/activities/${own.id}`)).status).toBe(403);
    expect((await lisa.delete(`/comments/${comment.id}`)).status).toBe(403);
    expect(ok(await lisa.get('/favorites')).favoritesItem).toEqual([]);
  });
});

test('each change is an event, with who it concerns', async () => {
  const events = [];
  for (const change of ['created', 'updated', 'joined', 'left', 'removed']) {
    app
      .get(ListenerService)
      .addListener(
        `social.space.${change}`,
        ({ source, data }) => void events.push([change, source, data.displayName]),
      );
  }
  const space = await app.createSpace('john', {}, { mary: 'member' });
  ok(await john.put(`/spaces/${space.id}`, { displayName: 'Crew' }));
  ok(await take(john, 'mary', space));
  ok(await john.delete(`/spaces/${space.id}`));
  expect(events).toEqual([
    ['created', 'john', 'Team'],
    ['joined', 'mary', 'Team'],
    ['updated', null, 'Crew'],
    ['left', 'mary', 'Crew'],
    ['removed', null, 'Crew'],
  ]);
});

const CREATORS = ['*:/founders', '*:/others, *:/founders', '*:/others;*:/founders'];

test.each(CREATORS)('social.spaces.creators=%s limits who creates spaces', async (creators) => {
  const limited = await startSocial(
    { john: '', mary: 'member:/founders' },
    { properties: { 'social.spaces.creators': creators } },
  );
  try {
    const create = async (user) => (await limited.as(user).post('/spaces', { displayName: user })).status;
    expect([await create('john'), await create('mary'), await create('root')]).toEqual([403, 200, 200]);
    expect(ok(await limited.as('john').get('/spaces')).canCreate).toBe(false);
  } finally {
    await limited.close();
  }
});

test('as a library it opens no port, and its spaces outlast a restart', async () => {
  const library = await startApp(withUsers({ john: '' }, { addons: ['social'] }));
  try {
    const space = await library.get(SpaceService).createSpace({ displayName: 'Team' }, 'john');
    await library.restart();
    expect(await library.get(SpaceService).getSpaceByPrettyName('team')).toEqual(space);
    expect(library.kernel.address).toBeUndefined();
  } finally {
    await library.close();
  }
});
