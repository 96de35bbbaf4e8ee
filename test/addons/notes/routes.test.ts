import { Database } from 'mortise/addons/persistence';
import { ok, png, startNotes, type Notes } from './support.js';

let app: Notes['app'], as: Notes['as'], upload: Notes['upload'], newSpace: Notes['newSpace'];
beforeAll(async () => void ({ app, as, upload, newSpace } = await startNotes()));
afterAll(() => app.close());

const get = async (path) => ok(await as.manager.get(path));
const put = async (id, body) => ok(await as.manager.put(`note/${id}`, body));
const image = async (mark) => ({ featuredImage: { uploadId: await upload(png(mark)), altText: mark } });
const imageOf = async (note) => (await as.manager.get(app.url + note.properties.featuredImage.url)).bytes;

describe('pages', () => {
  test.each(['2025', 'Q', '日本語', '<b>"R&D"</b> / 100%'])('%s is a title, and stays text', async (title) => {
    const { add, path } = await newSpace();
    const note = await add(title, { properties: { summary: title } });
    expect(await get(`note/${path}/${note.name}`)).toMatchObject({
      id: note.id,
      title,
      properties: { summary: title },
    });
  });

  test('a note is created under Home or a named parent, sanitised, with its breadcrumb and children', async () => {
    const { space, home } = await newSpace();
    const wiki = { wikiType: 'group', wikiOwner: space.groupId };
    const parent = ok(
      await as.redactor.post('note', { ...wiki, title: 'A', content: '<p onclick="x()">hi<script>x()</script>' }),
    );
    const child = ok(await as.redactor.post('note', { ...wiki, title: 'B', parentPageName: parent.name, id: null }));
    expect(parent).toMatchObject({
      ...wiki,
      content: '<p>hi</p>',
      parentPageId: home.id,
      owner: 'redactor',
      lang: null,
    });
    expect(child.breadcrumb.map(({ title }) => title)).toEqual(['Home', 'A', 'B']);
    expect(ok(await as.member.get(`note/${parent.id}?withChildren=true`))).toMatchObject({
      children: [{ id: child.id }],
      canView: true,
      canManage: false,
      canImport: false,
    });
    expect((await as.member.get(`note/${parent.id}?noteBookType=group&noteBookOwner=/spaces/other`)).status).toBe(404);
  });

  test.each([
    [{ title: ' ' }, 400, 'needs a title'],
    [{ title: 'x'.repeat(501) }, 400, 'at most 500'],
    [{ title: 7 }, 400, 'title'],
    [{ title: 'x', content: 'x'.repeat(5_000_001) }, 413, 'at most 5000000'],
    [{ title: 'x', parentPageId: 'abc' }, 400, 'no note abc'],
    [{ title: 'x', name: 'Home' }, 409, 'already has a note named Home'],
    [{ title: 'x', parentPageId: null }, 400, 'parentPageId'],
    [{ title: 'x', properties: { featuredImage: { uploadId: 'none' } } }, 404, 'no such upload'],
  ])('bad input %# is refused with its cause', async (input, status, cause) => {
    const { home, outline } = await newSpace();
    const response = await as.manager.post('note', { parentPageId: home.id, ...input });
    expect([response.status, response.text]).toEqual([status, expect.stringContaining(cause)]);
    expect(await outline()).toEqual([]);
  });

  test('retitling renames all but Home, and the old name still leads to the note', async () => {
    const { add, path, home } = await newSpace();
    const note = await add('Old');
    const renamed = ok(await as.redactor.put(`note/${path}/${note.name}`, { title: 'New' }));
    expect(renamed).toMatchObject({
      name: expect.stringMatching(/^New_\d{17}$/),
      owner: 'manager',
      author: 'redactor',
    });
    expect((await get(`note/${path}/${note.name}`)).title).toBe('New');
    expect((await put(home.id, { title: 'Welcome' })).name).toBe('Home');
  });

  test('a deleted note and those below it are 404 by id, and Home cannot be deleted', async () => {
    const { add, path, home, outline } = await newSpace();
    const note = await add('A');
    const child = await add('B', { parentPageId: note.id });
    const draft = ok(await as.manager.post('saveDraft', { parentPageId: child.id }));
    ok(await as.manager.delete(`note/${path}/${note.name}`));
    for (const route of [`note/${note.id}`, `note/${child.id}`, `versions/${note.id}`]) {
      expect([route, (await as.manager.get(route)).status]).toEqual([route, 404]);
    }
    expect((await as.manager.get(`draftNote/${draft.id}`)).status).toBe(400);
    expect((await as.manager.put(`note/${note.id}`, { title: 'x' })).status).toBe(404);
    expect((await as.manager.delete(`note/${home.id}`)).status).toBe(400);
    expect(await outline()).toEqual([]);
  });

  test('the tree is sorted as people count, and gives one level on request', async () => {
    const { add, path, outline } = await newSpace();
    const ten = await add('Part 10');
    await add('part 2');
    await add('Été', { parentPageId: ten.id });
    expect(await outline()).toEqual(['part 2', { 'Part 10': ['Été'] }]);
    const { jsonList } = await get(`tree/children/published?path=${path}/Home`);
    expect(jsonList).toMatchObject([
      { hasChild: false },
      { noteId: ten.id, hasChild: true, path: `${path}/${ten.name}` },
    ]);
  });

  test('toBePublished posts one activity, which follows the title and goes with the note', async () => {
    const { add } = await newSpace();
    expect((await add('Quiet')).activityId).toBeNull();
    const note = await add('<Loud>', { toBePublished: true });
    const activity = () => as.member.rest.get(`v1/social/activities/${note.activityId}`);
    expect(ok(await activity())).toMatchObject({ title: '&lt;Loud&gt;', templateParams: { page_id: note.id } });
    expect((await put(note.id, { title: 'Louder', toBePublished: true })).activityId).toBe(note.activityId);
    expect(ok(await activity()).title).toBe('Louder');
    ok(await as.manager.delete(`note/${note.id}`));
    expect((await activity()).status).toBe(404);
  });
});

describe('moving', () => {
  test('a note cannot go under itself or its descendant, and the tree is unchanged', async () => {
    const { add, home, outline } = await newSpace();
    const a = await add('A');
    const c = await add('C', { parentPageId: (await add('B', { parentPageId: a.id })).id });
    for (const [from, to] of [
      [a, c],
      [a, a],
      [home, a],
    ]) {
      expect((await as.manager.patch(`note/move/${from.id}/${to.id}`)).status).toBe(400);
    }
    expect(await outline()).toEqual([{ A: [{ B: ['C'] }] }]);
  });

  test('a subtree moves to another space with all it has, and outlives the first', async () => {
    const [from, to] = [await newSpace(), await newSpace()];
    const top = await from.add('Top', { toBePublished: true });
    const content = '<a class="metadata-tag">#moved</a>';
    const child = await from.add('Child', { parentPageId: top.id, content, properties: await image('kept') });
    ok(await as.manager.post('saveDraft', { targetPageId: child.id, title: 'Pending' }));
    expect((await as.member.rest.post(`v1/social/favorites/notes/${child.id}`)).status).toBe(204);
    ok(await as.manager.patch(`note/move/${top.id}/${to.home.id}`));
    expect((await get(`note/${from.path}/${child.name}`)).wikiOwner).toBe(to.space.groupId);
    await as.manager.rest.delete(`v1/social/spaces/${from.space.id}`);
    const moved = ok(await as.member.get(`note/${child.id}`));
    expect(moved).toMatchObject({ favorite: true, metadatas: { tags: [{ name: 'moved' }] } });
    expect(await imageOf(moved)).toEqual(png('kept'));
    expect(await to.outline('drafts')).toEqual([{ Top: [{ Child: ['Pending'] }] }]);
  });

  test('the destination needs the right too', async () => {
    const [open, closed] = [await newSpace({ hasRedactors: false }), await newSpace()];
    const note = await open.add('A');
    expect((await as.member.patch(`note/move/${note.id}/${closed.home.id}`)).status).toBe(403);
  });
});

describe('versions and translations', () => {
  test('restoring version 1 returns the title, body, summary and image', async () => {
    const note = await (
      await newSpace()
    ).add('One', { content: 'one', properties: { summary: 's1', ...(await image('1')) } });
    const changed = await put(note.id, {
      title: 'Two',
      content: 'two',
      properties: { summary: 's2', ...(await image('2')) },
    });
    expect(await imageOf(changed)).toEqual(png('2'));
    const restored = ok(await as.redactor.put('restore/1', changed));
    expect(restored).toMatchObject({ title: 'One', content: 'one', revision: 3, properties: note.properties });
    expect(await imageOf(restored)).toEqual(png('1'));
    const versions = await get(`versions/${note.id}`);
    expect(versions.map((v) => `${v.versionNumber} ${v.author} ${v.content}`)).toEqual([
      '3 redactor one',
      '2 manager two',
      '1 manager one',
    ]);
    expect(await imageOf(versions[1])).toEqual(png('2'));
    expect((await as.manager.put('restore/9', restored)).status).toBe(404);
    expect(ok(await as.manager.put('restore/2', note))).toMatchObject({ title: 'Two', revision: 4 });
  });

  test('a French version that is restored or given an image leaves the original untouched', async () => {
    const note = await (await newSpace()).add('Hello', { properties: await image('en') });
    await put(note.id, { lang: 'fr', title: 'Bonjour' });
    expect(await imageOf(await put(note.id, { lang: 'fr', title: 'Salut', properties: await image('fr') }))).toEqual(
      png('fr'),
    );
    expect(await get(`note/${note.id}`)).toEqual(note);
    expect(ok(await as.manager.put('restore/2', note))).toMatchObject({ lang: 'fr', title: 'Bonjour', revision: 4 });
    expect(await get(`note/${note.id}`)).toEqual(note);
    expect(await imageOf(note)).toEqual(png('en'));
    expect((await get(`versions/${note.id}?lang=fr`)).map((v) => v.versionNumber)).toEqual([4, 3, 2]);
  });

  test('deleting a language removes its versions and draft', async () => {
    const note = await (await newSpace()).add('Hello');
    await put(note.id, { lang: 'pt-br', title: 'Olá', properties: { summary: 'resumo' } });
    for (const lang of ['pt_BR', 'de']) ok(await as.manager.post('saveDraft', { targetPageId: note.id, lang }));
    expect(await get(`note/translation/${note.id}`)).toEqual(['pt_BR']);
    ok(await as.manager.delete(`note/translation/${note.id}/pt-BR`));
    expect(await get(`note/translation/${note.id}?withDrafts=true`)).toEqual(['de']);
    expect(await get(`note/${note.id}?lang=pt-BR`)).toEqual(note);
    expect((await put(note.id, { lang: 'pt-br' })).properties.summary).toBe('');
    expect((await as.manager.get(`note/${note.id}?lang=not a language`)).status).toBe(400);
    expect(await get('languages')).toContainEqual({ value: 'en', text: 'English' });
  });

  test('sending a note back as it came adds no version', async () => {
    const note = await (await newSpace()).add('Same', { content: '<p>a &amp; b</p>', properties: await image('x') });
    expect(await put(note.id, note)).toEqual(note);
  });

  test("an image is removed on request, must be an image, and cannot be taken from another's note", async () => {
    const { add } = await newSpace();
    const [note, other] = [await add('A', { properties: await image('a') }), await add('B')];
    const set = (id, featuredImage) => as.manager.put(`note/${id}`, { properties: { featuredImage } });
    expect((await set(other.id, note.properties.featuredImage)).status).toBe(400);
    expect((await set(other.id, { uploadId: await upload('<svg/>', 'a.svg') })).status).toBe(400);
    expect(ok(await set(note.id, { toDelete: true })).properties.featuredImage).toBeNull();
    expect((await as.manager.get(`illustration/${note.id}`)).status).toBe(404);
  });
});

describe('drafts', () => {
  test('one editor saves, another opens that text, saves over it and publishes', async () => {
    const { add } = await newSpace({ hasRedactors: false });
    const note = await add('Page');
    expect(await get(`latestDraftNote/${note.id}`)).toBeNull();
    const first = ok(await as.member.post('saveDraft', { targetPageId: note.id, title: 'Mine', content: 'body' }));
    const opened = ok(await as.publisher.get(`latestDraftNote/${note.id}`));
    expect(opened).toMatchObject({ id: first.id, title: 'Mine', content: 'body', author: 'member', newPage: false });
    const second = ok(await as.publisher.post('saveDraft', { ...opened, content: 'ours' }));
    expect(second).toMatchObject({ id: first.id, author: 'publisher', revision: 2 });
    expect((await get(`note/${note.id}`)).title).toBe('Page');
    expect(await put(note.id, { draftRevision: 2 })).toMatchObject({ title: 'Mine', content: 'ours' });
    expect(await get(`latestDraftNote/${note.id}`)).toBeNull();
  });

  test('the draft of a new note is published once, with its image', async () => {
    const { home, outline } = await newSpace();
    const draft = ok(
      await as.manager.post('saveDraft', { parentPageId: home.id, title: 'New', properties: await image('d') }),
    );
    expect([draft.newPage, await imageOf(draft), await outline('drafts')]).toEqual([true, png('d'), ['New']]);
    const answers = await Promise.all(
      [as.manager, as.redactor].map((client) => client.post('note', { draftId: draft.id })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
    expect(await imageOf(answers.find(({ status }) => status === 200)?.body)).toEqual(png('d'));
    expect(await outline()).toEqual(['New']);
  });

  test("of colleagues' saves from one revision only one is kept, and the others get 409", async () => {
    const note = await (await newSpace({ hasRedactors: false })).add('Page');
    const race = async (save) => {
      const answers = await Promise.all(['manager', 'member', 'redactor', 'publisher'].map(save));
      expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
      const kept = answers.find(({ status }) => status === 200).body;
      expect(answers.find(({ status }) => status === 409).text).toContain(`${kept.author} has saved`);
      return kept;
    };
    const page = await race((user) => as[user].put(`note/${note.id}`, { ...note, content: user }));
    expect((await get(`note/${note.id}`)).content).toBe(page.content);
    const begun = await race((user) =>
      as[user].post('saveDraft', { targetPageId: note.id, revision: 0, content: user }),
    );
    const saved = await race((user) => as[user].post('saveDraft', { ...begun, content: user }));
    expect((await get(`draftNote/${begun.id}`)).content).toBe(saved.content);
  });

  test('a client may send a page as its draft, that draft as the page, and replace its own text', async () => {
    const note = await (await newSpace()).add('Page');
    await put(note.id, { ...note, content: 'two' });
    const page = await put(note.id, { ...note, content: 'three' });
    const asDraft = (user, read) => as[user].post('saveDraft', { ...read, targetPageId: note.id, content: 'four' });
    expect((await asDraft('redactor', note)).status).toBe(409);
    const draft = ok(await asDraft('redactor', page));
    const later = ok(await as.redactor.post('saveDraft', { ...draft, content: 'five' }));
    expect((await as.manager.put(`note/${note.id}`, draft)).status).toBe(409);
    expect(await put(note.id, later)).toMatchObject({ content: 'five', revision: 4 });
    expect(await get(`latestDraftNote/${note.id}`)).toBeNull();
  });

  test('a save without a page is bad input', async () => {
    const note = await (await newSpace()).add('Page');
    expect((await as.manager.put(`note/${note.id}`)).status).toBe(400);
  });

  test('the draft of a new page is placed like a page', async () => {
    const { space, home } = await newSpace();
    const draft = { wikiType: 'group', wikiOwner: space.groupId, title: 'Soon' };
    expect(ok(await as.manager.post('saveDraft', draft))).toMatchObject({ parentPageId: home.id, newPage: true });
    expect((await as.member.post('saveDraft', draft)).status).toBe(403);
  });

  test.each([
    ['GET', 'draftNote/999999'],
    ['DELETE', 'draftNote/999999'],
    ['POST', 'saveDraft', { id: '999999' }],
    ['POST', 'saveDraft', { targetPageId: '999999' }],
    ['PUT', 'note/999999', { title: 'x' }],
    ['DELETE', 'note/999999'],
  ])('%s %s of what is not there is bad input', async (...[method, path, json]) => {
    expect(await as.manager.request(method, path, { json })).toMatchObject({
      status: 400,
      body: { code: 'not-found' },
    });
  });

  test("no stale step loses a colleague's text", async () => {
    const note = await (await newSpace()).add('Page');
    const seen = ok(await as.manager.post('saveDraft', { targetPageId: note.id, content: 'seen' }));
    const later = ok(await as.redactor.post('saveDraft', { ...seen, content: 'later' }));
    expect((await as.manager.put(`note/${note.id}`, { content: 'x', draftRevision: seen.revision })).status).toBe(409);
    expect((await as.manager.put(`note/${note.id}`, { content: 'x', draftRevision: 0 })).status).toBe(409);
    expect((await as.manager.delete(`draftNote/${seen.id}?revision=${seen.revision}`)).status).toBe(409);
    ok(await as.redactor.put(`note/${note.id}`, { draftId: later.id }));
    expect((await as.manager.post('saveDraft', later)).status).toBe(409);
    expect((await as.manager.post('saveDraft', { targetPageId: note.id, targetPageRevision: 1 })).status).toBe(409);
    expect((await get(`note/${note.id}`)).content).toBe('later');
  });

  test('a draft and a page with the same number never touch each other', async () => {
    const { add, home } = await newSpace();
    const db = app.get(Database);
    const twins = async (number) => {
      for (const table of ['WIKI_PAGES', 'WIKI_DRAFT_PAGES']) await db.maintenance.setLastId(table, number - 1);
      const page = await add('Page', { properties: { summary: 'page' } });
      const draft = ok(
        await as.manager.post('saveDraft', { parentPageId: home.id, title: 'Draft', properties: { summary: 'draft' } }),
      );
      expect(draft.id).toBe(page.id);
      return { page, draft, id: page.id };
    };
    let { page, id } = await twins(5000);
    expect((await as.manager.post('saveDraft', { id, targetPageId: id })).status).toBe(400);
    expect(ok(await as.manager.post('saveDraft', { ...page, targetPageId: id })).id).not.toBe(id);
    ok(await as.manager.delete(`draftNote/${id}`));
    expect(await get(`note/${id}`)).toEqual(page);
    ({ page, id } = await twins(6000));
    ok(await as.manager.post('note', { draftId: id }));
    expect(await get(`note/${id}`)).toEqual(page);
    const { draft } = await twins(7000);
    ok(await as.manager.delete(`note/${draft.id}`));
    expect(await get(`draftNote/${draft.id}`)).toEqual(draft);
  });
});

describe('removal of the owner', () => {
  const TABLES =
    'WIKI_WIKIS WIKI_PAGES WIKI_PAGE_VERSIONS WIKI_DRAFT_PAGES WIKI_PAGE_MOVES WIKI_PAGE_WORDS SOC_METADATA_ITEMS FILES_OWNERS';
  const counts = () =>
    Promise.all(TABLES.split(' ').map((table) => app.get(Database).queryValue(`SELECT COUNT(*) FROM ${table}`)));

  async function fill(client, parentPageId, uploadId) {
    const text = {
      title: 'A',
      content: '<a class="metadata-tag">#gone</a>',
      properties: { summary: 's', featuredImage: { uploadId } },
    };
    const note = ok(await client.post('note', { parentPageId, ...text }));
    ok(await client.put(`note/${note.id}`, { title: 'B' }));
    ok(await client.put(`note/${note.id}`, { lang: 'fr' }));
    for (const place of [{ parentPageId }, { targetPageId: note.id }])
      ok(await client.post('saveDraft', { ...place, ...text }));
    expect((await client.rest.post(`v1/social/favorites/notes/${note.id}-fr`)).status).toBe(204);
  }

  test('a space with an unposted draft takes its wiki, pages, drafts, items and images along', async () => {
    const before = await counts();
    const { space, home } = await newSpace();
    await fill(as.manager, home.id, await upload(png('x')));
    expect((await as.manager.rest.delete(`v1/social/spaces/${space.id}`)).status).toBeLessThan(300);
    expect(await counts()).toEqual(before);
  });

  test('a user takes their own wiki along', async () => {
    const before = await counts();
    const leaver = as.outsider;
    await fill(leaver, ok(await leaver.get('note/user/outsider/Home')).id, await upload(png('x'), 'a.png', 'outsider'));
    expect((await as.administrator.rest.delete('v1/users/outsider')).status).toBeLessThan(300);
    expect(await counts()).toEqual(before);
  });
});
