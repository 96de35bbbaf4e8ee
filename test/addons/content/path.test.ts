import { NewsService } from 'mortise/addons/content';
import { Database } from 'mortise/addons/persistence';
import { ActivityManager, SpaceService } from 'mortise/addons/social';
import { startApp } from '../../support/app.js';
import { withUsers } from '../../support/users.js';
import { CONTENTS, NOW, ok, statusOf, useContent } from './support.js';

const site = useContent();

test('a draft is created, read and posted, and the article outlasts a restart', async () => {
  const space = await site.space({ displayName: 'Marketing', roles: ['member'] });
  const draft = await site.draft(space, { title: '2025', body: '<p>Hello</p>', summary: 'Short' }, 'member');
  expect(await site.read(draft, { type: 'draft' }, 'member')).toEqual(draft);
  expect(draft).toMatchObject({ publicationState: 'draft', targetPageId: null, draftUpdateDate: NOW });
  expect(await site.items('newsDraftPage', draft.id)).toEqual([{ summary: 'Short' }]);

  const article = await ok(
    site.as.member.post(CONTENTS, { ...draft, publicationState: 'posted', activityPosted: true }),
  );
  expect(article).toMatchObject({
    title: '2025',
    body: '<p>Hello</p>',
    summary: 'Short',
    properties: { summary: 'Short' },
    author: 'member',
    authorDisplayName: 'Member Doe',
    publicationState: 'posted',
    publicationDate: NOW,
    published: false,
    spaceId: space.id,
    spaceDisplayName: 'Marketing',
    activities: `${space.id}:${article.activityId}`,
    canEdit: true,
    canPublish: false,
  });
  expect(await statusOf(site.as.member.get(`${CONTENTS}/${draft.id}?type=draft`))).toBe(404);
  expect(await site.items('newsDraftPage', draft.id)).toEqual([]);
  expect(await site.stream(space)).toMatchObject([
    { id: article.activityId, type: 'news', templateParams: { newsId: article.id } },
  ]);

  await site.app.restart();
  expect(await site.read(article, {}, 'member')).toEqual(article);
  expect(await site.count("SOC_METADATAS WHERE TYPE = 1000 AND NAME = 'news'")).toBe(1);
});

test('an article is a page under a root beside Home, with its news items', async () => {
  const space = await site.space();
  const article = await site.post(space, { summary: 'In brief' });
  const db = site.app.get(Database);
  const root = await db.queryOne(
    `SELECT r.NAME AS name, r.PARENT_PAGE_ID AS parent, w.OWNER AS owner FROM WIKI_PAGES p
     JOIN WIKI_PAGES r ON r.PAGE_ID = p.PARENT_PAGE_ID JOIN WIKI_WIKIS w ON w.WIKI_ID = r.WIKI_ID WHERE p.PAGE_ID = ?`,
    [Number(article.id)],
  );
  expect(root).toEqual({ name: 'Articles', parent: null, owner: space.groupId });
  const version = await db.queryValue('SELECT PAGE_VERSION_ID FROM WIKI_PAGE_VERSIONS WHERE PAGE_ID = ?', [
    Number(article.id),
  ]);
  expect(await site.items('newsPageVersion', version)).toEqual([{ summary: 'In brief' }]);
  expect(await site.items('newsPage', article.id)).toEqual([
    {
      publicationState: 'posted',
      published: 'false',
      activityPosted: 'false',
      scheduled: 'false',
      activities: article.activities,
    },
  ]);
});

test('twenty callers post the first articles of a space at once', async () => {
  const space = await site.space();
  const articles = await Promise.all(Array.from({ length: 20 }, () => site.post(space, { title: 'Q' })));
  expect(new Set(articles.map(({ id }) => id)).size).toBe(20);
  const roots = "WIKI_PAGES p JOIN WIKI_WIKIS w ON w.WIKI_ID = p.WIKI_ID WHERE w.OWNER = ? AND p.NAME = 'Articles'";
  expect(await site.count(roots, [space.groupId])).toBe(1);
});

test('posting one draft twice at once makes one article', async () => {
  const draft = await site.draft(await site.space());
  const post = () => statusOf(site.as.manager.post(CONTENTS, { ...draft, publicationState: 'posted' }));
  expect((await Promise.all([post(), post()])).sort()).toEqual([200, 404]);
});

test('a library posts without a port, and a failure at the last step leaves only the draft', async () => {
  const app = await startApp(withUsers({ john: '' }, { addons: ['content'] }));
  try {
    expect(app.kernel.address).toBeUndefined();
    const [spaces, news, db] = [app.get(SpaceService), app.get(NewsService), app.get(Database)];
    expect(app.get('org.exoplatform.news.service.NewsService')).toBe(news);
    const space = await spaces.createSpace({ displayName: 'Team' }, 'john');
    const john = await spaces.accessOf('john');
    const draft = await news.createDraft(space.id, { title: 'Kept' }, john);
    const tables = ['WIKI_PAGES', 'WIKI_PAGE_VERSIONS', 'WIKI_DRAFT_PAGES', 'SOC_METADATA_ITEMS', 'SOC_ACTIVITIES'];
    const counts = () => Promise.all(tables.map((table) => db.queryValue(`SELECT COUNT(*) FROM ${table}`)));
    const before = await counts();

    const listener = { saveActivity: () => Promise.reject(new Error('Out of ink')) };
    app.get(ActivityManager).registerActivityListener(listener);
    await expect(news.postNews({ draftId: draft.id }, {}, john)).rejects.toThrow('Out of ink');
    expect(await counts()).toEqual(before);

    delete listener.saveActivity;
    const { id } = await news.postNews({ draftId: draft.id }, {}, john);
    expect(await news.getNews(id, john)).toMatchObject({ title: 'Kept' });
  } finally {
    await app.close();
  }
});
