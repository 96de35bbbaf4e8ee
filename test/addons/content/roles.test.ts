import { CONTENTS, NOTES, ok, png, SOCIAL, TARGETS, useContent } from './support.js';

const site = useContent();
const ROLES = ['anonymous', 'outsider', 'member', 'redactor', 'publisher', 'manager', 'administrator'];

const from = (role) => ROLES.slice(ROLES.indexOf(role));
const [ANYONE, USERS, MEMBERS, EDITORS, PUBLISHERS, ADMINISTRATORS] = [
  'anonymous',
  'outsider',
  'member',
  'redactor',
  'publisher',
  'administrator',
].map(from);
const REDACTORS = ['redactor', 'manager', 'administrator'];

const at = ({ id }, rest = '') => `${CONTENTS}/${id}${rest}`;
const posted = (space) => site.post(space);
const draft = (space) => site.draft(space);
const staged = (space) => site.schedule(space, { published: true, audience: 'all' }, 'administrator');
const publishedTo = (audience) => (space) => site.post(space, { published: true, audience }, 'administrator');
const after = (change) => async (space) => {
  const article = await publishedTo('all')(space);
  await change(article);
  return article;
};
const archived = after((article) => ok(site.as.manager.post(at(article, '/archive'))));
const pending = after((article) => site.put(article, { title: 'Pending' }, { type: 'latest_draft' }));
const translated = after((article) => site.put(article, { title: 'Salut', lang: 'fr' }));
const illustrated = async (space) => site.post(space, { uploadId: await site.upload('a.png', png()) });
const nothing = (space) => ({ spaceId: space.id, title: 'New' });
const later = { schedulePostDate: '2040-01-01T00:00:00Z' };
const read = (user, article) => user.get(at(article));
let targets = 0;

/** What is done, to what, and who may: in a space with redactors, and if it differs in one without. */
const ACTIONS = [
  ['create a draft', nothing, (user, fields) => user.post(CONTENTS, fields), EDITORS, MEMBERS],
  ['read a draft', draft, (user, it) => user.get(at(it, '?type=draft')), EDITORS, MEMBERS],
  ['save a draft', draft, (user, it) => user.put(at(it, '?type=draft'), it), EDITORS, MEMBERS],
  ['delete a draft', draft, (user, it) => user.delete(at(it, '?type=draft')), REDACTORS, MEMBERS],
  ['post a draft', draft, (user, it) => user.post(CONTENTS, { ...it, publicationState: 'posted' }), EDITORS, MEMBERS],
  [
    'post and publish',
    nothing,
    (user, it) => user.post(CONTENTS, { ...it, publicationState: 'posted', published: true }),
    PUBLISHERS,
  ],
  [
    'publish to all',
    nothing,
    (user, it) => user.post(CONTENTS, { ...it, publicationState: 'posted', published: true, audience: 'all' }),
    ADMINISTRATORS,
  ],
  ['read an article', posted, read, MEMBERS],
  ['read one published to the space', publishedTo('space'), read, MEMBERS],
  ['read one published to all', publishedTo('all'), read, ANYONE],
  ['read a staged one', staged, read, EDITORS],
  ['read an archived one', archived, read, EDITORS, MEMBERS],
  ['read by activity', posted, (user, it) => user.get(`${CONTENTS}/byActivity/${it.activityId}`), MEMBERS],
  ['read a banner', illustrated, (user, it) => user.get(it.illustrationURL), MEMBERS],
  ['list languages', posted, (user, it) => user.get(`${CONTENTS}/translation/${it.id}`), MEMBERS],
  ["list a space's articles", nothing, (user, it) => user.get(`${CONTENTS}?spaces=${it.spaceId}`), MEMBERS],
  ['search', nothing, (user) => user.get(`${CONTENTS}/search?query=x`), USERS],
  ['mark as read', posted, (user, it) => user.post(`${CONTENTS}/markAsRead/${it.id}`), MEMBERS],
  ['make a favorite', posted, (user, it) => user.post(`${SOCIAL}/favorites/news/${it.id}`), USERS],
  ['read a public article as a note', publishedTo('all'), (user, it) => user.get(`${NOTES}/note/${it.id}`), MEMBERS],
  ["read an article's versions as a note's", posted, (user, it) => user.get(`${NOTES}/versions/${it.id}`), MEMBERS],
  ['read a staged article as a note', staged, (user, it) => user.get(`${NOTES}/note/${it.id}`), EDITORS],
  ['read an archived article as a note', archived, (user, it) => user.get(`${NOTES}/note/${it.id}`), EDITORS, MEMBERS],
  ["read a draft as a note's", draft, (user, it) => user.get(`${NOTES}/draftNote/${it.id}`), EDITORS, MEMBERS],
  [
    "read a pending draft as a note's",
    pending,
    (user, it) => user.get(`${NOTES}/latestDraftNote/${it.id}`),
    EDITORS,
    MEMBERS,
  ],
  ['restore an article as a note', posted, (user, it) => user.put(`${NOTES}/restore/1`, it), EDITORS, MEMBERS],
  ['save an article as a note', posted, (user, it) => user.put(`${NOTES}/note/${it.id}`, { title: 'x' }), []],
  ['delete an article as a note', posted, (user, it) => user.delete(`${NOTES}/note/${it.id}`), []],
  ["delete a draft as a note's", draft, (user, it) => user.delete(`${NOTES}/draftNote/${it.id}`), []],
  [
    'add a note below an article',
    posted,
    (user, it) => user.post(`${NOTES}/note`, { title: 'x', parentPageId: it.id }),
    [],
  ],
  ['like', posted, (user, it) => user.post(`${SOCIAL}/activities/${it.activityId}/likes`), MEMBERS],
  [
    'like one published to all',
    publishedTo('all'),
    (user, it) => user.post(`${SOCIAL}/activities/${it.activityId}/likes`),
    USERS,
  ],
  ['edit', publishedTo('all'), (user, it) => user.put(at(it), { ...it, title: 'Edited' }), EDITORS, MEMBERS],
  ['edit a staged one', staged, (user, it) => user.put(at(it), { title: 'Edited' }), EDITORS],
  ['translate', posted, (user, it) => user.put(at(it), { title: 'Salut', lang: 'fr' }), EDITORS, MEMBERS],
  [
    'delete a translation',
    translated,
    (user, it) => user.delete(`${CONTENTS}/translation/${it.id}?lang=fr`),
    REDACTORS,
    MEMBERS,
  ],
  ['read a pending draft', pending, (user, it) => user.get(at(it, '?type=latest_draft')), EDITORS, MEMBERS],
  ['save a pending draft', posted, (user, it) => user.put(at(it, '?type=latest_draft'), it), EDITORS, MEMBERS],
  ['delete a pending draft', pending, (user, it) => user.delete(at(it, '?type=latest_draft')), REDACTORS, MEMBERS],
  ['list versions', publishedTo('all'), (user, it) => user.get(at(it, '/versions')), EDITORS, MEMBERS],
  ['restore a version', posted, (user, it) => user.post(at(it, '/versions/1/restore')), EDITORS, MEMBERS],
  ['list viewers', publishedTo('all'), (user, it) => user.get(at(it, '/viewers')), EDITORS, MEMBERS],
  ['schedule', draft, (user, it) => user.patch(`${CONTENTS}/schedule?type=draft`, { ...it, ...later }), EDITORS],
  ['reschedule', staged, (user, it) => user.patch(`${CONTENTS}/schedule?type=article`, { ...it, ...later }), EDITORS],
  ['unschedule', staged, (user, it) => user.post(CONTENTS, { ...it, publicationState: 'draft' }), EDITORS],
  ['post a staged one', staged, (user, it) => user.post(CONTENTS, { ...it, publicationState: 'posted' }), EDITORS],
  ['archive', posted, (user, it) => user.post(at(it, '/archive')), EDITORS, MEMBERS],
  ['unarchive', archived, (user, it) => user.post(at(it, '/unarchive')), EDITORS, MEMBERS],
  ['delete', posted, (user, it) => user.delete(at(it)), REDACTORS, MEMBERS],
  ['delete a staged one', staged, (user, it) => user.delete(at(it)), REDACTORS, PUBLISHERS],
  ['list all targets', nothing, (user) => user.get(TARGETS), ADMINISTRATORS],
  [
    'create a target',
    nothing,
    (user) => user.post(TARGETS, { name: `t${++targets}`, properties: { permissions: '/platform/users' } }),
    ADMINISTRATORS,
  ],
];

describe.each([
  ['with redactors', ['member', 'redactor', 'publisher']],
  ['without redactors', ['member', 'publisher']],
])('in a space %s', (_kind, roles) => {
  const hasRedactors = roles.includes('redactor');
  const present = ROLES.filter((role) => hasRedactors || role !== 'redactor');
  const tableOf = async (valueOf) => {
    const table = {};
    for (const role of present) table[role] = await valueOf(role);
    return table;
  };
  let space;
  beforeAll(async () => (space = await site.space({ roles })));

  test.each(ACTIONS.map(([name, ...rest]) => [name, rest]))(
    'who may %s',
    async (_name, [prepare, act, may, mayWithout = may]) => {
      let subject;
      const outcomes = await tableOf(async (role) => {
        subject ??= await prepare(space);
        const { status, body } = await act(site.as[role], subject);
        // A refusal must have changed nothing, so the next role gets the same subject.
        if (status >= 300) return body.message && status;
        subject = undefined;
        return 'allowed';
      });
      const expected = (role) =>
        (hasRedactors ? may : mayWithout).includes(role) ? 'allowed' : role === 'anonymous' ? 401 : 403;
      expect(outcomes).toEqual(await tableOf(expected));
    },
  );

  test('the flags of an article and the can routes say the same', async () => {
    const article = await publishedTo('all')(space);
    for (const role of present.slice(1)) {
      const [editors, redactors] = hasRedactors ? [EDITORS, REDACTORS] : [MEMBERS, MEMBERS];
      const [canEdit, canDelete, canSchedule, canPublish] = [editors, redactors, EDITORS, PUBLISHERS].map((some) =>
        some.includes(role),
      );
      expect(await site.read(article, {}, role)).toMatchObject({ canEdit, canDelete, canSchedule, canPublish });
      const paths = [`canCreateNews/${space.id}`, `canScheduleNews/${space.id}`, `canPublishNews?spaceId=${space.id}`];
      const answers = await Promise.all(paths.map((path) => ok(site.as[role].get(`${CONTENTS}/${path}`))));
      expect([role, ...answers]).toEqual([role, canEdit, canSchedule, canPublish]);
    }
  });
});

test('a platform publisher writes in any space that they can see, and reads only their own there', async () => {
  const [space, hidden] = [await site.space(), await site.space({ visibility: 'hidden' })];
  const { contributor } = site.as;
  const own = await site.post(space, {}, 'contributor');
  expect((await contributor.get(at(own))).status).toBe(200);
  expect((await contributor.get(at(await posted(space)))).status).toBe(403);
  expect((await contributor.post(CONTENTS, nothing(hidden))).status).toBe(404);
  expect((await contributor.put(at(await posted(hidden)), {})).status).toBe(403);
  await Promise.all([draft(space), draft(hidden)]);
  const drafts = (await site.list({ filter: 'drafts', limit: 100 }, 'contributor')).news.map(({ spaceId }) => spaceId);
  expect(drafts).toContain(space.id);
  expect(drafts).not.toContain(hidden.id);
});

test('a publisher who cannot redact discards their own draft', async () => {
  const own = await site.draft(await site.space(), {}, 'publisher');
  expect((await site.as.publisher.delete(at(own, '?type=draft'))).status).toBe(200);
});

test("an article published from a hidden space does not give away the space's name", async () => {
  const article = await publishedTo('all')(await site.space({ visibility: 'hidden', displayName: 'Skunk works' }));
  expect(await site.read(article, {}, 'member')).toMatchObject({ hiddenSpace: false, spaceDisplayName: 'Skunk works' });
  expect(await site.read(article, {}, 'outsider')).toMatchObject({
    hiddenSpace: true,
    spaceDisplayName: '',
    spaceMember: false,
  });
});
