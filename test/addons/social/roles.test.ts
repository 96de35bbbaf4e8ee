import { ActivityManager, SpaceService } from 'mortise/addons/social';
import { ADMIN } from '../../support/users.js';
import { ok, startSocial } from './support.js';

const ROLES = [null, 'outsider', 'member', 'redactor', 'publisher', 'manager', 'administrator'];
const INSIDERS = { member: 'member', redactor: 'redactor', publisher: 'publisher', manager: 'manager' };

let app;
let spaces;
let activities;
let count = 0;

beforeAll(async () => {
  const users = Object.fromEntries([...ROLES.slice(1), 'founder', 'newcomer'].map((name) => [name, '']));
  app = await startSocial(
    {
      ...users,
      administrator: ADMIN,
      steward: 'member:/stewards',
      contributor: 'publisher:/platform/web-contributors',
    },
    { properties: { 'social.spaces.administrators': '*:/stewards' } },
  );
  spaces = app.get(SpaceService);
  activities = app.get(ActivityManager);
});
afterAll(() => app.close());

/** A space with a message and a comment by its founder. */
async function givenSpace({ visibility = 'private', roles = INSIDERS } = {}) {
  const { id } = await spaces.createSpace({ displayName: `Space ${++count}`, visibility }, 'founder');
  for (const [user, role] of Object.entries(roles)) await spaces.addRole(await spaces.requireSpace(id), user, role);
  const activity = await activities.saveActivity({ spaceId: id, poster: 'founder', title: 'Hello' });
  const comment = await activities.comment(activity.id, await spaces.accessOf('founder'), 'First');
  return { space: id, activity: activity.id, comment: comment.id };
}

const membership = (user, space, role = 'member') => ({ user, space, role });

const ACTIONS = {
  'create a space': (api) => api.post('/spaces', { displayName: 'Mine' }),
  'list spaces': (api) => api.get('/spaces'),
  'see the space': (api, { space }) => api.get(`/spaces/${space}`),
  'list its members': (api, { space }) => api.get(`/spaces/${space}/users`),
  'look for new members': (api, { space }) => api.get(`/spaces/${space}/candidates`),
  'rename it': (api, { space }) => api.put(`/spaces/${space}`, { displayName: 'Renamed' }),
  'delete it': (api, { space }) => api.delete(`/spaces/${space}`),
  'add a member': (api, { space }) => api.post('/spacesMemberships', membership('newcomer', space)),
  'remove a member': (api, { space }) => api.delete('/spacesMemberships', membership('founder', space)),
  'join it': (api, { space }, me) => api.post('/spacesMemberships', membership(me, space)),
  'become its manager': (api, { space }, me) => api.post('/spacesMemberships', membership(me, space, 'manager')),
  'leave it': (api, { space }, me) => api.delete('/spacesMemberships', membership(me, space)),
  'make it a favorite': (api, { space }) => api.post(`/favorites/space/${space}`),
  'read the stream': (api, { space }) => api.get(`/activities?spaceId=${space}`),
  post: (api, { space }) => api.post(`/activities?spaceId=${space}`, { title: 'Mine' }),
  'share into it': async (api, { space }, me) => {
    const elsewhere = await givenSpace({ roles: { [me]: 'member' } });
    return api.post(`/activities/${elsewhere.activity}/share`, { targetSpaces: [space] });
  },
  'share out of it': async (api, { activity }, me) => {
    const elsewhere = await givenSpace({ roles: { [me]: 'member' } });
    return api.post(`/activities/${activity}/share`, { targetSpaces: [elsewhere.space] });
  },
  'read an activity': (api, { activity }) => api.get(`/activities/${activity}`),
  'list its likes': (api, { activity }) => api.get(`/activities/${activity}/likes`),
  'list its comments': (api, { activity }) => api.get(`/activities/${activity}/comments`),
  'like it': (api, { activity }) => api.post(`/activities/${activity}/likes`),
  'unlike it': (api, { activity }) => api.delete(`/activities/${activity}/likes`),
  'comment on it': (api, { activity }) => api.post(`/activities/${activity}/comments`, { title: 'Mine' }),
  'make the activity a favorite': (api, { activity }) => api.post(`/favorites/activity/${activity}`),
  "edit another's activity": (api, { activity }) => api.put(`/activities/${activity}`, { title: 'Mine' }),
  "delete another's activity": (api, { activity }) => api.delete(`/activities/${activity}`),
  "delete another's comment": (api, { comment }) => api.delete(`/comments/${comment}`),
  'list favorites': (api) => api.get('/favorites'),
  'list tags': (api) => api.get('/tags'),
};

/** A refusal changes nothing, so a fresh space is needed only after a change. */
async function statusesOf(action, options) {
  const statuses = [];
  let given;
  for (const role of ROLES) {
    given ??= await givenSpace(options);
    const { status, body } = await ACTIONS[action](app.as(role), given, role ?? 'newcomer');
    if (status >= 400) expect(body.message).toMatch(/\w/);
    else if (!/^(list|see|read|look)/.test(action)) given = undefined;
    statuses.push(status);
  }
  return statuses;
}

// The columns: visitor, outsider, member, redactor, publisher, manager, administrator.

test.each([
  ['create a space', [401, 200, 200, 200, 200, 200, 200]],
  ['list spaces', [401, 200, 200, 200, 200, 200, 200]],
  ['see the space', [401, 200, 200, 200, 200, 200, 200]],
  ['list its members', [401, 403, 200, 200, 200, 200, 200]],
  ['look for new members', [401, 403, 403, 403, 403, 200, 200]],
  ['rename it', [401, 403, 403, 403, 403, 200, 200]],
  ['delete it', [401, 403, 403, 403, 403, 200, 200]],
  ['add a member', [401, 403, 403, 403, 403, 204, 204]],
  ['remove a member', [401, 403, 403, 403, 403, 204, 204]],
  ['join it', [401, 403, 403, 403, 403, 204, 204]],
  ['become its manager', [401, 403, 403, 403, 403, 204, 204]],
  ['leave it', [401, 204, 204, 204, 204, 204, 204]],
  ['make it a favorite', [401, 403, 204, 204, 204, 204, 403]],
  ['read the stream', [401, 403, 200, 200, 200, 200, 200]],
  ['post', [401, 403, 403, 200, 403, 200, 200]],
  ['share into it', [401, 403, 403, 200, 403, 200, 200]],
  ['share out of it', [401, 403, 200, 200, 200, 200, 200]],
  ['read an activity', [401, 403, 200, 200, 200, 200, 200]],
  ['list its likes', [401, 403, 200, 200, 200, 200, 200]],
  ['list its comments', [401, 403, 200, 200, 200, 200, 200]],
  ['like it', [401, 403, 200, 200, 200, 200, 200]],
  ['unlike it', [401, 403, 200, 200, 200, 200, 200]],
  ['comment on it', [401, 403, 200, 200, 200, 200, 200]],
  ['make the activity a favorite', [401, 403, 204, 204, 204, 204, 204]],
  ["edit another's activity", [401, 403, 403, 403, 403, 403, 403]],
  ["delete another's activity", [401, 403, 403, 403, 403, 204, 204]],
  ["delete another's comment", [401, 403, 403, 403, 403, 204, 204]],
  ['list favorites', [401, 200, 200, 200, 200, 200, 200]],
  ['list tags', [401, 200, 200, 200, 200, 200, 200]],
])('in a private space with a redactor: %s', async (action, statuses) => {
  expect(await statusesOf(action)).toEqual(statuses);
});

test.each([
  ['post', [401, 403, 200, 200, 200, 200, 200]],
  ['share into it', [401, 403, 200, 200, 200, 200, 200]],
])('in a space without redactors: %s', async (action, statuses) => {
  expect(await statusesOf(action, { roles: { ...INSIDERS, redactor: 'member' } })).toEqual(statuses);
});

test.each([
  ['join it', [401, 204, 204, 204, 204, 204, 204]],
  ['become its manager', [401, 403, 403, 403, 403, 204, 204]],
  ['add a member', [401, 403, 403, 403, 403, 204, 204]],
  ['list its members', [401, 200, 200, 200, 200, 200, 200]],
  ['read the stream', [401, 403, 200, 200, 200, 200, 200]],
])('in a public space: %s', async (action, statuses) => {
  expect(await statusesOf(action, { visibility: 'public' })).toEqual(statuses);
});

test.each([
  ['see the space', [401, 404, 200, 200, 200, 200, 200]],
  ['list its members', [401, 404, 200, 200, 200, 200, 200]],
  ['rename it', [401, 404, 403, 403, 403, 200, 200]],
  ['join it', [401, 404, 403, 403, 403, 204, 204]],
  ['read the stream', [401, 404, 200, 200, 200, 200, 200]],
  ['share into it', [401, 404, 403, 200, 403, 200, 200]],
])('in a hidden space: %s', async (action, statuses) => {
  expect(await statusesOf(action, { visibility: 'hidden' })).toEqual(statuses);
});

test.each([
  ['outsider', { isMember: false, canRedact: false, canPublish: false, canEdit: false }],
  ['contributor', { isMember: false, canRedact: false, canPublish: true, canEdit: false }],
  ['member', { isMember: true, canRedact: false, canPublish: false, canEdit: false }],
  ['redactor', { isMember: true, isRedactor: true, canRedact: true, canPublish: false, canEdit: false }],
  ['publisher', { isMember: true, isPublisher: true, canRedact: false, canPublish: true, canEdit: false }],
  ['manager', { isMember: true, isManager: true, canRedact: true, canPublish: true, canEdit: true }],
  ['administrator', { isMember: false, canRedact: true, canPublish: true, canEdit: true }],
  ['steward', { isMember: false, canRedact: true, canPublish: true, canEdit: true }],
  ['root', { isMember: false, canRedact: true, canPublish: true, canEdit: true }],
])('a space tells the %s their rights', async (user, rights) => {
  const { space } = await givenSpace();
  expect(ok(await app.as(user).get(`/spaces/${space}`))).toMatchObject(rights);
});
