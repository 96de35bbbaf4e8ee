import { ListenerService } from 'mortise/addons/events';
import { Database } from 'mortise/addons/persistence';
import { ActivityManager, SpaceService } from 'mortise/addons/social';
import { rowsRead } from '../../support/rows-read.js';
import { ok, startSocial, tagLink } from './support.js';

let app;
let manager;
let john;
let mary;
let paul;
/** John's, with Mary. */
let team;
/** Mary's, with Paul. */
let press;

beforeAll(async () => {
  app = await startSocial({ john: '', mary: '', paul: '' });
  manager = app.get(ActivityManager);
  [john, mary, paul] = ['john', 'mary', 'paul'].map(app.as);
  team = await app.createSpace('john', { visibility: 'hidden' }, { mary: 'member' });
  press = await app.createSpace('mary', { displayName: 'Press' }, { paul: 'member' });
});
beforeEach(() => app.get(Database).execute('DELETE FROM SOC_ACTIVITIES'));
afterAll(() => app.close());

const stream = async (api, query) => ok(await api.get('/activities', { query })).activities;
const titlesOf = async (api, query) => (await stream(api, query)).map(({ title }) => title);
const share = (api, { id }, targetSpaces, title) => api.post(`/activities/${id}/share`, { targetSpaces, title });
const save = (space, fields) =>
  manager.saveActivity({ spaceId: Number(space.id), poster: 'john', title: 'x', ...fields });

test('a message is posted, read, edited and deleted by its poster', async () => {
  const posted = await app.post('mary', team, '<p>Hello</p>');
  expect(posted).toMatchObject({
    id: expect.stringMatching(/^\d+$/),
    posterId: expect.stringMatching(/^\d+$/),
    spaceId: team.id,
    streamOwner: 'team',
    poster: 'mary',
    posterFullname: 'Mary Doe',
    type: 'DEFAULT_ACTIVITY',
    title: '<p>Hello</p>',
    hidden: false,
    postedDate: app.clock.now().toISOString(),
    canEdit: true,
  });
  expect(ok(await john.get(`/activities/${posted.id}`))).toEqual({ ...posted, canEdit: false });
  expect(ok(await mary.put(`/activities/${posted.id}`, { title: '2025' }))).toEqual({ ...posted, title: '2025' });
  expect((await mary.delete(`/activities/${posted.id}`)).status).toBe(204);
  expect((await mary.get(`/activities/${posted.id}`)).status).toBe(404);
});

test('a client chooses only the text, and it is sanitised wherever it comes in', async () => {
  const title = '<b onclick="x()">Hi</b><script>x()</script>';
  const body = { title, type: 'news', poster: 'mary', templateParams: { newsId: '1' } };
  const posted = ok(await john.post(`/activities?spaceId=${team.id}`, body));
  expect([posted.type, posted.poster, posted.templateParams]).toEqual(['DEFAULT_ACTIVITY', 'john', {}]);
  const written = [
    posted,
    ok(await john.put(`/activities/${posted.id}`, { title })),
    ok(await john.post(`/activities/${posted.id}/comments`, { title })),
    ...ok(await share(mary, posted, [press.id], title)),
  ];
  expect(written.map((each) => each.title)).toEqual(Array(4).fill('<b>Hi</b>'));
});

test.each([
  [{}, 'title'],
  [{ title: '<p>&nbsp;</p><script>x()</script>' }, 'empty'],
  [{ title: 'x'.repeat(50_001) }, '50000 characters'],
])('bad text %# is a 400, as a message or a comment', async (body, words) => {
  const { id } = await app.post('john', team);
  for (const path of [`/activities?spaceId=${team.id}`, `/activities/${id}/comments`]) {
    expect(await john.post(path, body)).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining(words) },
    });
  }
});

test.each(['0', '999999', 'abc', '9'.repeat(30)])('the activity or comment %s is a 404', async (id) => {
  const answers = [
    await john.get(`/activities/${id}`),
    await john.post(`/activities/${id}/likes`),
    await john.get(`/activities/${id}/comments`),
    await john.delete(`/comments/${id}`),
  ];
  expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 404]);
});

test('a poster who left the space still reads their message, but learns nothing of the space', async () => {
  const membership = { user: 'paul', space: team.id };
  ok(await john.post('/spacesMemberships', membership));
  const { id } = await app.post('paul', team);
  ok(await john.delete('/spacesMemberships', membership));
  const activity = ok(await paul.get(`/activities/${id}`));
  expect(activity).toMatchObject({ canEdit: false, canDelete: true });
  expect(activity).not.toHaveProperty('spaceDisplayName');
  expect(await stream(paul)).toEqual([]);
});

describe('a stream', () => {
  test("holds the caller's spaces, latest first; a comment or a bump lifts an activity, an edit or a like does not", async () => {
    const ids = {};
    for (const [title, space] of Object.entries({ a: team, b: press, c: team, d: team })) {
      ids[title] = (await app.post('mary', space, title)).id;
      await app.clock.advance(1000);
    }
    expect(await titlesOf(mary)).toEqual(['d', 'c', 'b', 'a']);
    ok(await mary.post(`/activities/${ids.a}/comments`, { title: 'Up' }));
    await app.clock.advance(1000);
    await manager.updateActivity(ids.b, { bump: true });
    ok(await mary.put(`/activities/${ids.c}`, { title: 'C' }));
    ok(await mary.post(`/activities/${ids.c}/likes`));
    expect(await titlesOf(mary)).toEqual(['b', 'a', 'd', 'C']);
    expect(await titlesOf(john)).toEqual(['a', 'd', 'C']);
    expect(await titlesOf(mary, { spaceId: 'press' })).toEqual(['b']);
  });

  test('pages over equal dates, some unreadable, repeating and skipping none; size is the readable total', async () => {
    const closed = await app.createSpace('paul', { displayName: 'Closed' });
    const readable = [];
    for (let at = 0; at < 40; at++) {
      const space = [team, press, closed][at % 3];
      const { id, hidden } = await save(space, { hidden: at % 7 === 0 });
      if (space !== closed && !hidden) readable.unshift(String(id));
    }
    const seen = [];
    for (let offset = 0; offset < 40; offset += 4) {
      const page = ok(await mary.get('/activities', { query: { offset, limit: 4, returnSize: true } }));
      expect(page.size).toBe(readable.length);
      seen.push(...page.activities.map(({ id }) => id));
    }
    expect(seen).toEqual(readable);
  });

  test('takes as many queries for a page of 50 as for a page of 10', async () => {
    for (let at = 0; at < 25; at++) {
      ok(await share(mary, await save(team, { title: tagLink(`#tag${at}`) }), [press.id]));
    }
    const db = app.get(Database);
    const queriesFor = async (limit) => {
      const before = db.queryCount;
      expect(await stream(mary, { limit })).toHaveLength(limit);
      return db.queryCount - before;
    };
    expect(await queriesFor(50)).toBe(await queriesFor(10));
  });

  test('reads a page of 100,000 activities without walking them', async () => {
    const db = app.get(Database);
    await db.execute(
      `INSERT INTO SOC_ACTIVITIES (SPACE_ID, POSTER, POSTER_ID, TYPE, TITLE, HIDDEN, TEMPLATE_PARAMS, POSTED_DATE, UPDATED_DATE)
       WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 100000)
       SELECT CASE WHEN n < 20 THEN ${press.id} ELSE ${team.id} END, 'john', 0, 'x', 'x', n % 2 = 0, '{}', n, n FROM numbers`,
    );
    if (db.engine === 'postgres') await db.execute('ANALYZE');
    for (const api of [mary, paul]) {
      const read = async () => expect(await stream(api, { limit: 5 })).toHaveLength(5);
      const rows = await rowsRead(app, ['SOC_ACTIVITIES'], read);
      expect(rows).toBeGreaterThanOrEqual(5);
      expect(rows).toBeLessThan(100);
    }
  });
});

describe('a share', () => {
  test("shows the original to the target's members, who still cannot reach its space", async () => {
    const original = await save(team, { title: 'Plan', type: 'news', templateParams: { newsId: '4' } });
    const originalActivityId = String(original.id);
    expect(ok(await share(mary, original, ['press', press.id, Number(press.id)], 'Look'))).toHaveLength(1);
    const [shared] = await stream(paul);
    expect(shared).toMatchObject({
      poster: 'mary',
      type: 'news',
      title: 'Look',
      originalActivityId,
      templateParams: { newsId: '4', originalActivityId },
      originalActivity: { title: 'Plan', poster: 'john' },
    });
    expect((await paul.get(`/activities/${original.id}`)).status).toBe(403);
    expect(ok(await share(paul, shared, [press.id]))).toMatchObject([{ originalActivityId }]);
  });

  test('goes to all its targets or to none', async () => {
    const original = await app.post('john', team);
    expect((await share(john, original, [team.id, press.id])).status).toBe(403);
    expect((await share(john, original, [team.id, 'nowhere'])).status).toBe(404);
    expect((await share(john, original, [])).status).toBe(400);
    expect((await share(john, original, Array(101).fill(team.id))).status).toBe(400);
    expect(await manager.getShares(original.id)).toEqual([]);
  });

  test("has the original's tags as they change, and its own, but no favorites", async () => {
    const original = await app.post('mary', team, tagLink('#old'));
    ok(await mary.post(`/favorites/activity/${original.id}`));
    const [shared] = ok(await share(mary, original, [press.id], tagLink('#own')));
    expect(shared).toMatchObject({ tags: ['old', 'own'], favorite: false });
    ok(await mary.put(`/activities/${original.id}`, { title: tagLink('#new') }));
    expect(ok(await paul.get(`/activities/${shared.id}`)).tags).toEqual(['own', 'new']);
  });

  test('goes with the original, in spaces that the deleter is not in too; the original outlasts it', async () => {
    const original = await app.post('john', team);
    const [[first], [second]] = [
      ok(await share(mary, original, [press.id])),
      ok(await share(mary, original, [press.id])),
    ];
    ok(await paul.post(`/favorites/activity/${second.id}`));
    ok(await mary.delete(`/activities/${first.id}`));
    expect(await stream(mary)).toHaveLength(2);
    ok(await john.delete(`/activities/${original.id}`));
    expect(await stream(mary)).toEqual([]);
    expect(ok(await paul.get('/favorites')).favoritesItem).toEqual([]);
  });
});

test('a like counts once for each user, and can be taken back', async () => {
  const { id } = await app.post('john', team);
  const likes = `/activities/${id}/likes`;
  await Promise.all([mary.post(likes), mary.post(likes)]);
  await app.clock.advance(1000);
  expect(ok(await john.post(likes))).toMatchObject({ likesCount: 2, hasLiked: true });
  expect(ok(await john.get(`${likes}?offset=1`))).toMatchObject({
    likes: [{ username: 'mary', fullname: 'Mary Doe' }],
    size: 2,
  });
  ok(await mary.delete(likes));
  expect(ok(await mary.delete(likes))).toMatchObject({ likesCount: 1, hasLiked: false });
});

test('comments are listed oldest first, and deleted by their writer', async () => {
  const { id } = await app.post('john', team);
  const comments = `/activities/${id}/comments`;
  const first = ok(await mary.post(comments, { title: 'One' }));
  for (const title of ['Two', 'Three']) ok(await john.post(comments, { title }));
  expect(first).toMatchObject({ activityId: id, poster: 'mary', posterFullname: 'Mary Doe', canDelete: true });
  expect(ok(await mary.get(`${comments}?offset=1&limit=1`))).toMatchObject({
    comments: [{ title: 'Two', canDelete: false }],
    size: 3,
  });
  expect((await mary.delete(`/comments/${first.id}`)).status).toBe(204);
  expect(ok(await mary.get(`/activities/${id}`)).commentsCount).toBe(2);
});

test('each change is an event, sent once', async () => {
  const events = [];
  for (const change of ['created', 'updated', 'shared', 'liked', 'unliked', 'commented', 'uncommented', 'deleted']) {
    app
      .get(ListenerService)
      .addListener(`social.activity.${change}`, ({ source }) => void events.push(`${change} ${source}`));
  }
  const activity = await app.post('john', team);
  const path = `/activities/${activity.id}`;
  await john.put(path, { title: 'Again' });
  await share(mary, activity, [press.id]);
  for (const method of ['post', 'post', 'delete', 'delete']) await mary[method](`${path}/likes`);
  await mary.delete(`/comments/${ok(await mary.post(`${path}/comments`, { title: 'Hm' })).id}`);
  await john.delete(path);
  expect(events.join(', ')).toBe(
    'created john, updated null, shared mary, liked mary, unliked mary, commented mary, uncommented mary, deleted null, deleted null',
  );
});

test("a type's plugin opens or closes its activities, whose text users cannot edit", async () => {
  const verdicts = { open: true, closed: false };
  manager.addActivityTypePlugin({ activityType: 'poll', canView: async ({ title }) => verdicts[title] });
  const statusOf = async (api, title) =>
    (await api.get(`/activities/${(await save(team, { type: 'poll', title })).id}`)).status;
  expect([await statusOf(paul, 'open'), await statusOf(john, 'closed')]).toEqual([200, 403]);
  expect([await statusOf(paul, 'usual'), await statusOf(john, 'usual')]).toEqual([403, 200]);

  const { id } = await save(team, { type: 'poll', title: 'open' });
  expect((await john.put(`/activities/${id}`, { title: 'Mine' })).status).toBe(403);
  await expect(manager.like(id, await app.get(SpaceService).accessOf(null))).rejects.toThrow('Sign in');
});
