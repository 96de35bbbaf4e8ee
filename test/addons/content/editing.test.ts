import { CONTENTS, ok, png, SOCIAL, statusOf, titlesOf, useContent } from './support.js';

const site = useContent({ properties: { 'mortise.content.maxBannerSize': '1' } });
const LATEST = { type: 'latest_draft' };
let space;
beforeAll(async () => (space = await site.space()));

const versionsOf = async ({ id }, lang) =>
  titlesOf(await ok(site.as.manager.get(`${CONTENTS}/${id}/versions`, { query: { lang } })));
const languagesOf = ({ id }, withDrafts) =>
  ok(site.as.manager.get(`${CONTENTS}/translation/${id}`, { query: { withDrafts } }));

describe('text', () => {
  test('an update needs no draft, keeps the author and what it leaves out, and retitles the activity', async () => {
    const article = await site.post(space, { title: 'Old', summary: 'Kept', activityPosted: true });
    expect(await site.put(article, { title: 'R&D <b>' }, {}, 'redactor')).toMatchObject({
      title: 'R&D <b>',
      body: article.body,
      summary: 'Kept',
      author: 'manager',
      updater: 'redactor',
    });
    expect(await versionsOf(article)).toEqual(['R&D <b>', 'Old']);
    expect((await site.stream(space))[0].title).toBe('R&amp;D &lt;b&gt;');
  });

  test('saving the same text adds no version, and a new summary alone does', async () => {
    const article = await site.post(space);
    await site.put(article, article);
    expect(await versionsOf(article)).toHaveLength(1);
    await site.put(article, { summary: 'New' });
    expect(await versionsOf(article)).toHaveLength(2);
  });

  test('either of the two summaries may be the one that a client changed', async () => {
    let article = await site.post(space, { properties: { summary: 'One' } });
    article = await site.put(article, { ...article, summary: 'Two' });
    expect(article.properties.summary).toBe('Two');
    article = await site.put(article, { ...article, properties: { summary: 'Three' } });
    expect(article.summary).toBe('Three');
    await site.put(article, { summary: 'Four' }, LATEST);
    expect(await site.put(article, { ...(await site.read(article, LATEST)), summary: '' })).toMatchObject({
      summary: '',
    });
  });

  test.each(['POSTING_AND_PUBLISHING', 'posting_and_publishing'])(
    '%s leaves text and draft alone',
    async (newsUpdateType) => {
      const article = await site.post(space, { title: 'Saved' });
      await site.put(article, { title: 'Pending' }, LATEST);
      expect(await site.put(article, { title: 'Ignored', published: true }, { newsUpdateType })).toMatchObject({
        title: 'Saved',
        published: true,
      });
      expect((await site.read(article, LATEST)).title).toBe('Pending');
    },
  );

  test('the body is sanitised; title and summary stay text', async () => {
    const text = { title: '<img src=x onerror=alert(1)> & "Q"', summary: '<script>1</script>' };
    const article = await site.post(space, { ...text, body: '<p onclick="x()">Hi<script>alert(1)</script></p>' });
    expect(await site.read(article)).toMatchObject({ ...text, body: '<p>Hi</p>', originalBody: '<p>Hi</p>' });
  });

  test('a draft may have no title, but an article needs one, and the draft is kept', async () => {
    const draft = await site.draft(space, { title: ' ' });
    expect(await site.as.manager.post(CONTENTS, { ...draft, publicationState: 'posted' })).toMatchObject({
      status: 400,
      body: { message: 'An article needs a title.' },
    });
    expect(await site.read(draft, { type: 'draft' })).toEqual(draft);
  });

  test('the creator of a draft is the author of the article that another posts', async () => {
    const draft = await site.draft(space, {}, 'redactor');
    expect(await site.post(space, { id: draft.id })).toMatchObject({ author: 'redactor', updater: 'manager' });
  });
});

describe('pending drafts', () => {
  test('there is one for each language; the article stands in, and saving it drops only that one', async () => {
    const article = await site.post(space, { title: 'Saved' });
    expect(await site.read(article, LATEST)).toMatchObject({ id: article.id, targetPageId: null, title: 'Saved' });
    const first = await site.put(article, { title: 'Pending', summary: 'S' }, LATEST);
    const second = await site.put(article, { body: '<p>More</p>', activityPosted: true }, LATEST, 'redactor');
    expect(second).toMatchObject({
      id: first.id,
      targetPageId: article.id,
      title: 'Pending',
      publicationState: 'draft',
      updater: 'redactor',
    });
    expect(await site.items('newsLatestDraftPage', first.id)).toEqual([{ summary: 'S', activityPosted: 'true' }]);
    await site.put(article, { title: 'En cours', lang: 'fr' }, LATEST);

    expect(await site.put(article, second)).toMatchObject({
      id: article.id,
      title: 'Pending',
      summary: 'S',
      activityPosted: true,
    });
    expect(await site.items('newsLatestDraftPage', first.id)).toEqual([]);
    expect((await site.read(article, LATEST)).targetPageId).toBeNull();
    expect((await site.read(article, { ...LATEST, lang: 'fr' })).title).toBe('En cours');
  });

  test('deleting one leaves the article, and there is nothing to delete without one', async () => {
    const article = await site.post(space);
    await site.put(article, { title: 'Pending' }, LATEST);
    const remove = () => statusOf(site.as.manager.delete(`${CONTENTS}/${article.id}?type=latest_draft`));
    expect([await remove(), await remove()]).toEqual([200, 404]);
    expect(await site.read(article)).toEqual(article);
  });

  test('one cannot be posted as a new article, whatever draft has its number', async () => {
    const pending = await site.put(await site.post(space), { title: 'Pending' }, LATEST);
    expect(await statusOf(site.as.manager.post(CONTENTS, { ...pending, publicationState: 'posted' }))).toBe(400);
    expect(await statusOf(site.as.manager.get(`${CONTENTS}/${pending.id}?type=draft`))).toBe(404);
  });
});

describe("a save from a stale revision does not replace a colleague's text", () => {
  const STALE = { status: 409, body: { code: 'stale-revision', message: expect.stringContaining('redactor') } };

  test.each(['draft', 'latest_draft', 'article'])('type %s', async (type) => {
    const entry = await (type === 'draft' ? site.draft(space) : site.post(space));
    const seen = await site.read(entry, { type });
    const save = (fields) => site.as.manager.put(`${CONTENTS}/${entry.id}?type=${type}`, fields);
    await site.put(entry, { ...seen, title: 'Theirs' }, { type }, 'redactor');
    expect(await save({ ...seen, title: 'Mine' })).toMatchObject(STALE);
    const current = await site.read(entry, { type });
    expect(current.title).toBe('Theirs');
    // One's own autosaves may cross.
    for (const title of ['Mine', 'Mine again']) expect((await save({ ...current, title })).body.title).toBe(title);
  });

  test('posting a draft, or saving an article, that a colleague has gone on with', async () => {
    const draft = await site.draft(space);
    await site.put(draft, { title: 'Theirs' }, { type: 'draft' }, 'redactor');
    expect(await site.as.manager.post(CONTENTS, { ...draft, publicationState: 'posted' })).toMatchObject(STALE);
    const seen = await site.read(await site.post(space), LATEST);
    await site.put(seen, { title: 'Theirs' }, LATEST, 'redactor');
    expect(await site.as.manager.put(`${CONTENTS}/${seen.id}`, seen)).toMatchObject(STALE);
  });

  test('another language is no conflict, and reading again always ends one', async () => {
    const article = await site.post(space);
    await site.put(article, { lang: 'fr', title: 'Salut' }, {}, 'redactor');
    await site.put(article, { ...article, title: 'Hello' }, LATEST);
    await ok(site.as.redactor.post(`${CONTENTS}/${article.id}/versions/1/restore`));
    expect((await site.put(article, await site.read(article, LATEST))).title).toBe('Hello');
  });
});

describe('translations', () => {
  test('are read by language, fall back, follow the locale in lists, and are deleted alone', async () => {
    const own = await site.space();
    const article = await site.post(own, { title: 'Hello', summary: 'Hi' });
    await site.put(article, { lang: 'fr', title: 'Bonjour', summary: 'Salut' });
    await site.put(article, { title: 'Hallo' }, { ...LATEST, lang: 'de' });
    const titleIn = async (lang) => (await site.read(article, { lang })).title;
    expect(await Promise.all(['fr', 'fr-CA', 'de', ''].map(titleIn))).toEqual(['Bonjour', 'Bonjour', 'Hello', 'Hello']);
    expect([await languagesOf(article), await languagesOf(article, true)]).toEqual([['fr'], ['de', 'fr']]);
    expect([await versionsOf(article), await versionsOf(article, 'fr')]).toEqual([['Hello'], ['Bonjour']]);
    const listIn = async (locale) =>
      titlesOf(
        await ok(site.as.member.get(`${CONTENTS}?spaces=${own.id}`, { headers: { 'accept-language': locale } })),
      );
    expect([await listIn('fr-FR,en;q=0.5'), await listIn('zh-Hant-TW'), await listIn('klingon')]).toEqual([
      ['Bonjour'],
      ['Hello'],
      ['Hello'],
    ]);

    await ok(site.as.member.post(`${SOCIAL}/favorites/news/${article.id}-fr`));
    expect((await site.read(article, { lang: 'fr' }, 'member')).favorite).toBe(true);
    expect((await site.read(article, {}, 'member')).favorite).toBe(false);

    const remove = (lang) => statusOf(site.as.manager.delete(`${CONTENTS}/translation/${article.id}?lang=${lang}`));
    expect([await remove('fr'), await remove('fr'), await remove('')]).toEqual([200, 404, 400]);
    expect(await site.read(article, { lang: 'fr' })).toMatchObject({ lang: null, title: 'Hello', summary: 'Hi' });
    expect(await site.count('SOC_METADATA_ITEMS WHERE OBJECT_ID = ?', [`${article.id}-fr`])).toBe(0);
    expect(
      await site.count("SOC_METADATA_ITEMS WHERE OBJECT_TYPE = 'newsPageVersion' AND SPACE_ID = ?", [Number(own.id)]),
    ).toBe(1);
  });
});

describe('files', () => {
  test('follow a draft into its article, and outlast their uploads', async () => {
    const uploadId = await site.upload('banner.png', png('banner'));
    const attachments = [{ uploadId: await site.upload('plan é.txt', 'The plan', 'manager', 'text/plain') }];
    const draft = await site.draft(space, { uploadId, attachments });
    expect(draft.attachments).toMatchObject([{ name: 'plan é.txt', size: 8, mimeType: 'text/plain' }]);
    for (const id of [uploadId, attachments[0].uploadId]) await ok(site.as.manager.delete(`/portal/rest/upload/${id}`));

    const article = await ok(site.as.redactor.post(CONTENTS, { ...draft, uploadId, publicationState: 'posted' }));
    expect((await site.as.member.get(article.illustrationURL)).bytes).toEqual(png('banner'));
    expect((await site.as.member.get(article.attachments[0].url)).text).toBe('The plan');
  });

  test("a pending draft's banner comes with its text, and what is removed is only for editors", async () => {
    const article = await site.post(space, { attachments: [{ uploadId: await site.upload('old.txt', 'Old') }] });
    await site.put(article, { uploadId: await site.upload('new.png', png('new')), attachments: [] }, LATEST);
    const saved = await site.put(article, await site.read(article, LATEST), {}, 'redactor');
    expect(saved.attachments).toEqual([]);
    expect((await site.as.member.get(saved.illustrationURL)).bytes).toEqual(png('new'));
    expect(await statusOf(site.as.member.get(article.attachments[0].url))).toBe(404);
    expect(await statusOf(site.as.redactor.get(article.attachments[0].url))).toBe(200);
  });

  test('a deleted draft lets go of its files', async () => {
    const uploadId = await site.upload('a.png', png());
    const draft = await site.draft(space, { uploadId });
    await ok(site.as.manager.delete(`/portal/rest/upload/${uploadId}`));
    await ok(site.as.manager.delete(`${CONTENTS}/${draft.id}?type=draft`));
    expect(await site.count('FILES_FILES WHERE FILE_ID = ?', [Number(draft.illustrationId)])).toBe(0);
  });

  test('an attachment cannot run as a page', async () => {
    const uploadId = await site.upload('page.html', '<script>alert(1)</script>', 'manager', 'text/html');
    const { headers } = await site.as.member.get(
      (await site.post(space, { attachments: [{ uploadId }] })).attachments[0].url,
    );
    expect(headers.get('content-disposition')).toMatch(/^attachment/);
    expect(headers.get('content-security-policy')).toContain('sandbox');
  });

  test("another's upload, another article's file, and a banner that is no image or too large are refused", async () => {
    const foreign = await site.post(await site.space({ roles: [] }), { uploadId: await site.upload('a.png', png()) });
    const own = await site.post(space);
    const refusalOf = async (fields) => {
      const { status, body } = await site.as.redactor.put(`${CONTENTS}/${own.id}`, fields);
      return [status, body.code];
    };
    const upload = (name, content) => site.upload(name, content, 'redactor');
    expect(await refusalOf({ uploadId: await site.upload('a.png', png()) })).toEqual([400, 'unknown-upload']);
    expect(await refusalOf({ illustrationId: foreign.illustrationId })).toEqual([400, 'unknown-file']);
    expect(await refusalOf({ attachments: [{ id: foreign.illustrationId }] })).toEqual([400, 'unknown-file']);
    expect(await refusalOf({ uploadId: await upload('a.png', '<svg onload="x()"/>') })).toEqual([400, 'not-an-image']);
    expect(await refusalOf({ uploadId: await upload('a.png', png('x'.repeat(2 ** 20))) })).toEqual([
      413,
      'limit-exceeded',
    ]);
    expect(await statusOf(site.as.redactor.get(`${CONTENTS}/${own.id}/files/${foreign.illustrationId}`))).toBe(404);
  });
});

describe('bad input', () => {
  test.each([
    [{ spaceId: undefined }, 400, /spaceId/],
    [{ spaceId: '999999' }, 404, /no space 999999/],
    [{ title: 5 }, 400, /title/],
    [{ title: 'x'.repeat(501) }, 400, /500/],
    [{ summary: 'x'.repeat(5001) }, 400, /5000/],
    [{ publicationState: 'live' }, 400, /publicationState/],
    [{ audience: 'world' }, 400, /audience/],
    [{ published: true, targets: ['nowhere'] }, 400, /no target nowhere/],
    [{ published: true, targets: [' '] }, 400, /no target/],
    [{ attachments: [{}] }, 400, /uploadId/],
    [{ attachments: Array(51).fill({ uploadId: 'x' }) }, 400, /50/],
    [{ schedulePostDate: '2031-01-01' }, 400, /PATCH schedule/],
    [{ id: '999999' }, 404, /no draft 999999/],
  ])('posting %j', async (fields, status, message) => {
    const before = await site.count('WIKI_PAGES');
    const answer = await site.as.manager.post(CONTENTS, {
      spaceId: space.id,
      title: 'T',
      publicationState: 'posted',
      ...fields,
    });
    expect(answer).toMatchObject({ status, body: { message: expect.stringMatching(message) } });
    expect(await site.count('WIKI_PAGES')).toBe(before);
  });

  test.each([
    ['GET', '/abc', 404],
    ['GET', '/99999999999999999999', 404],
    ['GET', '/-1?type=draft', 404],
    ['GET', '/1', 404],
    ['GET', '/1?type=page', 400],
    ['GET', '/3?lang=../x', 400],
    ['GET', '/3/files/abc', 404],
    ['GET', '/byActivity/abc', 404],
    ['GET', '/byTarget/%20', 400],
    ['GET', '/canCreateNews/999999', 404],
    ['GET', '/search', 400],
    ['GET', '/search?query=a&offset=-1', 400],
    ['GET', `/search?query=${'a'.repeat(1001)}`, 413],
    ['GET', '?filter=best', 400],
    ['GET', '?limit=1001', 400],
    ['GET', '?spaces=abc', 403],
    ['GET', '?author=member', 403],
    ['PUT', '/999999', 404],
    ['PUT', '/3?newsUpdateType=ALL', 400],
    ['PATCH', '/schedule', 400],
    ['DELETE', '/3?delay=-1', 400],
    ['POST', '/abc/undoDelete', 400],
    ['POST', '/3/versions/99/restore', 404],
    ['POST', '/markAsRead/999999', 404],
  ])('%s %s is %i', async (method, path, status) => {
    await site.post(space);
    const answer = await site.as.manager.request(method, CONTENTS + path, method.startsWith('P') ? { json: {} } : {});
    expect(answer).toMatchObject({ status, body: { message: expect.any(String) } });
  });

  test('a draft is not posted to another space than its own', async () => {
    const draft = await site.draft(space);
    const spaceId = (await site.space()).id;
    expect(await statusOf(site.as.manager.post(CONTENTS, { ...draft, spaceId, publicationState: 'posted' }))).toBe(400);
  });
});
