import { jest } from '@jest/globals';
import { NEWS_FILTERS, NewsSearch, NewsService, SCHEDULE_AND_FILTER_FEATURE } from 'mortise/addons/content';
import { Database } from 'mortise/addons/persistence';
import { SpaceService } from 'mortise/addons/social';
import { rowsRead } from '../../support/rows-read.js';
import { CONTENTS, ok, png, SOCIAL, startContent, titlesOf, useContent } from './support.js';

const tag = (name) => `<a class="metadata-tag">#${name}</a>`;

describe('filters and search', () => {
  const site = useContent();
  let ours, second;

  beforeAll(async () => {
    [ours, second] = [await site.space(), await site.space()];
    const theirs = await site.space({ by: 'administrator', roles: [] });
    const steps = [
      () => site.post(ours, { title: 'plain', body: `<p>Crème <b>brûlée</b> &lt;3 ${tag('food')}</p>` }, 'redactor'),
      () => site.post(ours, { title: 'pinned', summary: 'Quarterly figures', published: true }),
      () => site.post(second, { title: 'second', body: `<p>Crème fraîche ${tag('dairy')}</p>` }),
      () => site.post(theirs, { title: 'public', body: 'creme', published: true, audience: 'all' }, 'administrator'),
      () => site.post(theirs, { title: 'theirs', body: 'creme', published: true, audience: 'space' }, 'administrator'),
      () => site.schedule(ours, { title: 'staged', body: 'creme' }),
      () => site.schedule(theirs, { title: 'their staged', published: true, audience: 'all' }, 'administrator'),
      () => site.draft(ours, { title: 'draft', body: `<p>Crème ${tag('Food')}</p>` }),
      () => site.draft(theirs, { title: 'their draft' }, 'administrator'),
      async () =>
        ok(
          site.as.manager.post(
            `${CONTENTS}/${(await site.post(ours, { title: 'archived', body: 'creme' })).id}/archive`,
          ),
        ),
      async () =>
        ok(site.as.manager.delete(`${CONTENTS}/${(await site.post(ours, { title: 'deleted', body: 'creme' })).id}`)),
    ];
    const made = [];
    for (const step of steps) made.push(await site.clock.advance(1_000).then(step));
    await site.put(made[0], { title: 'pending' }, { type: 'latest_draft' });
    await site.put(made[1], { lang: 'de', title: 'angeheftet' });
    await ok(site.as.member.post(`${SOCIAL}/favorites/news/${made[2].id}`));
  });

  test.each([
    ['member', undefined, ['pinned', 'public', 'second', 'plain']],
    ['outsider', 'all', ['public']],
    ['member', 'pinned', ['pinned', 'public']],
    ['redactor', 'myPosted', ['plain']],
    ['manager', 'myPosted', ['pinned', 'second']],
    ['member', 'drafts', []],
    ['publisher', 'drafts', ['pending', 'draft']],
    ['administrator', 'drafts', ['pending', 'their draft', 'draft']],
    ['member', 'scheduled', []],
    ['redactor', 'scheduled', ['staged']],
    ['administrator', 'scheduled', ['their staged', 'staged']],
    ['member', 'archived', []],
    ['publisher', 'archived', ['archived']],
  ])('%s, filter %s', async (user, filter, titles) => {
    const list = await site.list({ filter, author: user, returnSize: true }, user);
    expect([titlesOf(list), list.size]).toEqual([titles, titles.length]);
  });

  test('given spaces stand for my own, and onlySpaces leaves out the rest', async () => {
    expect(titlesOf(await site.list({ spaces: second.id }))).toEqual(['public', 'second']);
    const list = await site.list({ spaces: `${ours.id},${second.id}`, onlySpaces: true, offset: 1, limit: 1 });
    expect(list).toEqual({ news: [expect.objectContaining({ title: 'second' })], offset: 1, limit: 1, hasMore: true });
  });

  test.each([
    [{ query: 'CREME' }, ['second', 'plain']],
    [{ query: 'crème brul' }, ['plain']],
    [{ query: 'quarterly' }, ['pinned']],
    [{ query: 'Redactor Doe' }, ['plain']],
    [{ query: 'angeheftet' }, ['pinned']],
    [{ query: 'angeheftet', lang: 'de' }, ['angeheftet']],
    [{ query: 'pending' }, []],
    [{ query: 'metadata' }, []],
    [{ query: '* OR "(' }, []],
    [{ query: '#food' }, ['plain']],
    [{ tags: ['FOOD', 'dairy'] }, ['second', 'plain']],
    [{ query: 'fraiche', tags: 'food,dairy' }, ['second']],
    [{ favorites: true }, ['second']],
    [{ query: 'brulee', favorites: true }, []],
    [{ query: 'creme', offset: 1 }, ['plain']],
  ])('a search for %j', async (query, titles) => {
    expect(titlesOf(await site.search(query, 'member'))).toEqual(titles);
  });

  test('a hit has escaped excerpts and its address', async () => {
    const [hit] = await site.search({ query: 'brulee' }, 'member');
    expect(hit).toMatchObject({
      newsUrl: hit.url,
      favorite: false,
      excerpts: [expect.stringContaining('<mark>brûlée</mark> &lt;3')],
    });
  });

  test.each([
    ['all', 'creme', ['public', 'second', 'plain']],
    ['pinned', 'creme', ['public']],
    ['myPosted', 'creme', ['second']],
    ['scheduled', 'creme', ['staged']],
    ['archived', 'creme', ['archived']],
    ['drafts', 'crem', ['pending', 'draft']],
    ['drafts', 'draft #food', ['draft']],
    ['drafts', '?', []],
  ])('the text of a list keeps the filter %s', async (filter, text, titles) => {
    expect(titlesOf(await site.list({ filter, text }))).toEqual(titles);
  });

  test('the feature flag is off unless it is set', async () => {
    const path = `/portal/rest/v1/features/${SCHEDULE_AND_FILTER_FEATURE}`;
    expect(await ok(site.as.member.get(path))).toEqual({ enabled: false });
    const other = await startContent({
      properties: { [`exo.feature.${SCHEDULE_AND_FILTER_FEATURE}.enabled`]: 'true' },
    });
    expect(await ok(other.as.member.get(path)).finally(() => other.app.close())).toEqual({ enabled: true });
  });
});

describe('cost', () => {
  const site = useContent();
  let space, news, db, access, uploadId;

  /** Of each kind that a filter lists. */
  const add = (count) =>
    db.transaction(async () => {
      const input = {
        title: 'Many',
        uploadId,
        attachments: [{ uploadId }],
        published: true,
        targets: [space.displayName],
      };
      for (let number = 0; number < count; number++) {
        const { id } = await news.postNews({ spaceId: space.id }, input, access);
        await (number % 2 ? news.saveLatestDraft(id, input, access) : news.createDraft(space.id, input, access));
        await news.scheduleNews({ spaceId: space.id }, { ...input, schedulePostDate: '2040-01-01' }, access);
        await news.archiveNews((await news.postNews({ spaceId: space.id }, input, access)).id, access);
      }
    });

  beforeAll(async () => {
    space = await site.space();
    [news, db] = [site.app.get(NewsService), site.app.get(Database)];
    access = await site.app.get(SpaceService).accessOf('manager');
    uploadId = await site.upload('a.png', png());
    await add(50);
  }, 120_000);

  const queriesOf = async (work) => {
    const before = db.queryCount;
    await work();
    return db.queryCount - before;
  };

  test.each([
    ...NEWS_FILTERS.map((filter) => `?filter=${filter}&`),
    '?text=many&',
    '/search?query=many&',
    '/byTarget/Space 1?',
  ])('a page of 10 takes as many queries as a page of 50: %s', async (path) => {
    const page = async (limit) =>
      expect(titlesOf(await ok(site.as.manager.get(`${CONTENTS}${path}limit=${limit}`)))).toHaveLength(limit);
    expect(await queriesOf(() => page(10))).toBe(await queriesOf(() => page(50)));
  });

  test('a word that thousands have gives the same pages, whether or not the latest articles fill them', async () => {
    const pages = () =>
      Promise.all([{}, { offset: 45 }].map((paging) => site.list({ text: 'many', returnSize: true, ...paging })));
    const expected = await pages();
    const search = site.app.get(NewsSearch);
    const found = await search.articleIds({ words: 'many', tags: [] }, access);
    const unreadable = Array.from({ length: 3_000 }, (_, number) => String(1_000_000 + number));
    const spy = jest.spyOn(search, 'articleIds').mockResolvedValue(new Set([...found, ...unreadable]));
    expect(await pages().finally(() => spy.mockRestore())).toEqual(expected);
  });

  test('recording a view takes no more for the hundredth reader than for the first', async () => {
    const { id } = await news.postNews({ spaceId: space.id }, { title: 'Read' }, access);
    const readAs = (identityId) => () =>
      news.markAsRead(id, Object.create(access, { identityId: { value: identityId } }));
    const costOf = async (first) => {
      const queries = await queriesOf(readAs(first));
      await db.execute('ANALYZE');
      return [queries, await rowsRead(site.app, ['SOC_METADATA_ITEMS'], readAs(first))];
    };
    const early = await costOf(1_000);
    for (let reader = 0; reader < 100; reader++) await readAs(2_000 + reader)();
    const late = await costOf(3_000);
    expect(late[0]).toBe(early[0]);
    expect(late[1]).toBeLessThan(early[1] + 50);
    expect((await news.getNews(id, access)).viewsCount).toBe(102);
  });
});
