import { NoteService } from 'mortise/addons/notes';
import { Database } from 'mortise/addons/persistence';
import { CONTENTS, NOTES, ok, png, SOCIAL, TARGETS, titlesOf, useContent } from './support.js';

// What a client that was written for eXo does: it sends back whole objects, and treats articles as notes.

const site = useContent();
const asNote = (path, by = 'manager') => ok(site.as[by].get(`${NOTES}/${path}`));
const bannerOf = async ({ illustrationURL }) => (await site.as.manager.get(illustrationURL)).bytes;
const wording = async (mark) => ({
  title: mark,
  body: `<p><a class="metadata-tag">#${mark}</a></p>`,
  summary: `about${mark}`,
  uploadId: await site.upload('a.png', png(mark)),
});

test('an article is a note below a root beside Home, whose tree shows a member only what they may read', async () => {
  const space = await site.space({ roles: ['member'] });
  const article = await site.post(space, { title: 'Out' });
  await site.put(await site.schedule(space, { title: 'Embargo' }), { title: 'Embargo 2' }, { type: 'latest_draft' });
  const { title, parentPageId } = await asNote(`note/${article.id}`, 'member');
  expect(title).toBe('Out');
  expect(await asNote(`note/${parentPageId}?withChildren=true`, 'member')).toMatchObject({
    name: 'Articles',
    parentPageId: null,
    children: [{ title: 'Out' }],
  });
  const tree = async (type, root) =>
    (await asNote(`tree/all/${type}?path=group${space.groupId}/${root}`, 'member')).jsonList;
  expect(await tree('published', 'Home')).toMatchObject([{ name: 'Home' }]);
  expect(await tree('published', 'Articles')).toMatchObject([{ name: 'Articles' }, { name: 'Out' }]);
  expect(await tree('drafts', 'Articles')).toEqual([]);
});

test("Notes' restore returns an article's summary, banner, tags and activity, in that language only", async () => {
  const space = await site.space();
  const first = await site.post(space, { ...(await wording('one')), activityPosted: true });
  await site.put(first, await wording('two'));
  await site.put(first, { ...(await wording('un')), lang: 'fr' });
  await site.put(first, { ...(await wording('deux')), lang: 'fr' });
  expect(await asNote(`versions/${first.id}`)).toMatchObject([{ versionNumber: 2 }, { versionNumber: 1 }]);

  await ok(site.as.redactor.put(`${NOTES}/restore/3`, await asNote(`note/${first.id}?lang=fr`)));
  const [french, original] = [await site.read(first, { lang: 'fr' }), await site.read(first)];
  expect([french.summary, await bannerOf(french), original.summary]).toEqual(['aboutun', png('un'), 'abouttwo']);

  await ok(site.as.redactor.put(`${NOTES}/restore/1`, await asNote(`note/${first.id}`)));
  const restored = await site.read(first);
  expect(restored).toMatchObject({ title: 'one', body: first.body, summary: 'aboutone', updater: 'redactor' });
  expect(await bannerOf(restored)).toEqual(png('one'));
  expect(titlesOf(await site.stream(space))).toEqual(['one']);
  expect(titlesOf(await site.search({ query: 'aboutone #one' }))).toEqual(['one']);
  expect(await site.search({ tags: 'two' })).toEqual([]);
});

test('an article that an extension saves through the NoteService keeps its summary and banner', async () => {
  const article = await site.post(await site.space(), await wording('kept'));
  await site.app.get(NoteService).updateNote(article.id, { title: 'Changed', author: 'manager' });
  const read = await site.read(article);
  expect([read.title, read.summary, await bannerOf(read)]).toEqual(['Changed', 'aboutkept', png('kept')]);
});

test('what is sent back is not taken for the draft or article of the same number', async () => {
  const space = await site.space();
  await site.post(space);
  await site.app.get(Database).maintenance.setLastId('WIKI_PAGES', 4999);
  const staged = await site.schedule(space, { title: 'Article' });
  await site.app.get(Database).maintenance.setLastId('WIKI_DRAFT_PAGES', 4999);
  const draft = await site.draft(space);
  expect(draft.id).toBe(staged.id);

  await site.put(draft, { ...draft, title: 'Draft' });
  await ok(site.as.manager.post(CONTENTS, { ...staged, publicationState: 'posted', schedulePostDate: null }));
  expect(await site.read(staged)).toMatchObject({ title: 'Article', publicationState: 'posted' });
  expect(await site.read(draft, { type: 'draft' })).toMatchObject({ title: 'Draft' });
});

test('SCHEDULE without a date leaves a posted article and its text as they are', async () => {
  const article = await site.post(await site.space());
  expect(await site.put(article, { ...article, title: 'Other' }, { newsUpdateType: 'SCHEDULE' })).toMatchObject({
    title: article.title,
    publicationState: 'posted',
  });
});

test('an empty parameter, or a limit of 0, is one that was left out', async () => {
  const space = await site.space();
  const article = await site.post(space, { title: 'Hello' });
  await site.put(article, { title: 'Salut', lang: 'fr' }, { lang: '', type: '', newsUpdateType: '', post: '' });
  expect([(await site.read(article)).title, (await site.read(article, { lang: 'fr' })).title]).toEqual([
    'Hello',
    'Salut',
  ]);
  const list = await site.list({ author: '', filter: '', text: '', spaces: space.id, offset: '', limit: 0 });
  expect(list).toMatchObject({ limit: 10, news: [{ title: 'Hello' }] });
});

test("Social's routes take null for what a client lacks, and 0 for the default limit", async () => {
  const space = await site.space({ description: null, visibility: 'PUBLIC' });
  expect(space).toMatchObject({ description: '', visibility: 'public' });
  const { activityId } = await site.post(await site.space());
  await ok(site.as.manager.post(`${SOCIAL}/activities/${activityId}/share`, { title: null, targetSpaces: [space.id] }));
  for (const query of ['', 'limit=', 'limit=0']) {
    expect(await ok(site.as.manager.get(`${SOCIAL}/favorites?${query}`))).toMatchObject({ limit: 20 });
  }
});

test('a target takes its permissions as a list too', async () => {
  const space = await site.space();
  const permissions = ['/platform/web-contributors', { id: `space:${space.id}` }];
  expect((await ok(site.as.curator.post(TARGETS, { name: 'Listed', permissions }))).properties.permissions).toBe(
    `/platform/web-contributors,space:${space.id}`,
  );
});

test("an outsider's favorite shows them nothing", async () => {
  const article = await site.post(await site.space());
  await ok(site.as.outsider.post(`${SOCIAL}/favorites/news/${article.id}`));
  expect(await site.search({ favorites: true }, 'outsider')).toEqual([]);
});

test('unscheduling keeps the pending text of every language', async () => {
  const staged = await site.schedule(await site.space(), { title: 'Hello' });
  await site.put(staged, { title: 'Salut', lang: 'fr' });
  await site.put(staged, { title: 'Bonjour', lang: 'fr' }, { type: 'latest_draft' });
  await site.put(staged, { title: '', body: '<p>Hallo</p>', lang: 'de' }, { type: 'latest_draft' });
  const draft = await ok(site.as.manager.post(CONTENTS, { ...staged, publicationState: 'draft' }));
  const article = await ok(site.as.manager.post(CONTENTS, { ...draft, publicationState: 'posted' }));
  expect([await site.read(article, { lang: 'fr' }), await site.read(article, { lang: 'de' })]).toMatchObject([
    { title: 'Bonjour' },
    { title: 'Hello', body: '<p>Hallo</p>' },
  ]);
});
