import { Clock, ManualClock } from 'mortise/addons/commons';
import { FileService } from 'mortise/addons/files';
import { NoteService, WikiService } from 'mortise/addons/notes';
import { Database } from 'mortise/addons/persistence';
import { SpaceService } from 'mortise/addons/social';
import { startApp } from '../../support/app.js';
import { withUsers } from '../../support/users.js';

let app, notes: NoteService, wikis: WikiService, db: Database;
const author = 'ann';

beforeAll(async () => {
  app = await startApp(withUsers({ ann: '' }, { addons: ['notes'], replace: [[Clock, new ManualClock()]] }));
  [notes, wikis, db] = [app.get(NoteService), app.get(WikiService), app.get(Database)];
});
afterAll(() => app.close());

const newSpace = () => app.get(SpaceService).createSpace({ displayName: 'Team' }, author);

async function newWiki() {
  const wiki = await wikis.getOrCreateWiki('group', (await newSpace()).groupId);
  const add = (title, more = {}, parent = { id: wiki.homeId }) =>
    notes.createNote(wiki, parent, { title, author, ...more });
  return { wiki, add };
}

test('a wiki is created once, and has each name once', async () => {
  const wiki = await wikis.createWiki('portal', 'intranet');
  await expect(wikis.createWiki('portal', 'intranet')).rejects.toMatchObject({ name: 'WikiException' });
  const root = { name: 'Recipes', title: 'Recipes' };
  expect(await notes.createNote(wiki, null, root)).toMatchObject({ parentPageId: null, author: 'root' });
  await expect(notes.createNote(wiki, null, root)).rejects.toMatchObject({ name: 'WikiException', status: 409 });
});

test('drafts are found by their page or wiki, whoever asks', async () => {
  const { wiki, add } = await newWiki();
  const page = await add('Page');
  const fresh = await notes.saveDraft({ id: null, targetPageId: null, parentPageId: page.id, author });
  expect(fresh).toMatchObject({ newPage: true, targetPageId: null });
  const draft = await notes.saveDraft({ targetPageId: page.id, lang: 'fr', author });
  expect(await notes.getLatestDraftOfPage(page, 'bob')).toEqual(draft);
  expect(await notes.getLatestDraftPageByTargetPageAndLang(page, 'fr')).toEqual(draft);
  expect(await notes.getDraftsOfWiki(wiki, 'bob')).toEqual([draft, fresh]);
  await notes.removeDraftOfNote(page);
  expect(await notes.getDraftsOfWiki(wiki.owner, 'group')).toEqual([fresh]);
});

async function queriesOf(work) {
  const before = db.queryCount;
  await work();
  return db.queryCount - before;
}

test('20 callers at once get one wiki and one root page, and a name each for one title', async () => {
  const { groupId } = await newSpace();
  const pages = await Promise.all(
    Array.from({ length: 20 }, async () => {
      const wiki = await wikis.getOrCreateWiki('group', groupId);
      return notes.createNote(wiki, await wikis.getOrCreateRootPage(wiki, 'Recipes'), { title: 'Été 2025', author });
    }),
  );
  expect(new Set(pages.map((page) => `${page.wikiId} ${page.parentPageId} ${page.rootName}`)).size).toBe(1);
  expect(new Set(pages.map((page) => page.name)).size).toBe(20);
  for (const { name } of pages) expect(name).toMatch(/^_t__2025_\d{17}$/);
});

test('a page without a parent is a root beside Home, and keeps its name', async () => {
  const { wiki } = await newWiki();
  const root = await notes.createNote(wiki, null, { name: 'Shelf', title: 'Shelf', author });
  expect(await notes.updateNote(root.id, { title: 'Cupboard', author })).toMatchObject({ name: 'Shelf', revision: 2 });
  expect(await notes.getDescendants(wiki.homeId)).toEqual([]);
  expect((await wikis.getWikiById(wiki.id))?.homeId).toBe(wiki.homeId);
  await expect(notes.createNote(wiki, null, { name: 'Home', title: 'x', author })).rejects.toMatchObject({
    status: 409,
  });
});

test('a note that has the name of a root page gives way to it', async () => {
  const { wiki, add } = await newWiki();
  const note = await add('Recipes', { name: 'Recipes' });
  expect(await wikis.getOrCreateRootPage(wiki, 'Recipes')).toMatchObject({ parentPageId: null, name: 'Recipes' });
  expect((await notes.getNoteById(note.id))?.name).toMatch(/^Recipes_\d+$/);
});

test('pages and drafts take given authors and dates', async () => {
  const { add } = await newWiki();
  const given = { owner: 'old', author: 'later', createdDate: 1000, updatedDate: 2000 };
  const page = await add('Old', given);
  expect(page).toMatchObject({ ...given, name: 'Old_19700101000001000' });
  expect(await notes.saveDraft({ targetPageId: page.id, ...given })).toMatchObject({ ...given, title: 'Old' });
});

test('a language falls back to its base and then to the original, and numbers are never given twice', async () => {
  const { id } = await (await newWiki()).add('Hello');
  await notes.updateNote(id, { lang: 'FR', title: 'Bonjour', author });
  expect(await notes.getNoteById(id, 'fr-ca')).toMatchObject({ title: 'Bonjour', lang: 'fr', revision: 2 });
  expect(await notes.getNoteById(id, 'de')).toMatchObject({ title: 'Hello', lang: null, revision: 1 });
  expect(await notes.deleteTranslation(id, 'fr', author)).toHaveLength(1);
  expect((await notes.updateNote(id, { content: 'x', author })).revision).toBe(3);
});

test('drafts are found without a user, and removed by id or language', async () => {
  const { wiki, add } = await newWiki();
  const { id } = await add('Page');
  const save = (lang, updatedDate) => notes.saveDraft({ targetPageId: id, lang, updatedDate, author });
  const [original, french] = [await save(null, 1), await save('fr', 3), await save('de', 2)];
  expect((await notes.getLatestDraftOfPage(id))?.id).toBe(french.id);
  expect(await notes.getDraftsOfWiki(wiki)).toHaveLength(3);
  expect([await notes.removeDraftById(original.id), await notes.removeDraftById(original.id)]).toEqual([true, false]);
  await notes.removeDraftOfNote(id, 'fr');
  expect(await notes.getLanguages(id, true)).toEqual(['de']);
  await notes.removeDraftOfNote(id);
  expect(await notes.getDraftsOfWiki(wiki)).toEqual([]);
});

test('a deleted page is found by id but not by name, and frees its name', async () => {
  const { wiki, add } = await newWiki();
  const page = await add('Gone', { name: 'gone' });
  await notes.deleteNote(page.id, author);
  expect((await notes.getNoteById(page.id))?.deleted).toBe(true);
  expect(await notes.getNoteByName(wiki, 'gone')).toBeUndefined();
  expect((await add('Back', { name: 'gone' })).name).toBe('gone');
});

test('keywords are searched and return with their version; an unsearchable page is not found', async () => {
  const { wiki, add } = await newWiki();
  const { id } = await add('Plain', { keywords: 'quince' });
  const find = (text) => notes.searchPageIds({ text, spaceIds: [wiki.spaceId], rootName: 'Home' });
  await notes.updateNote(id, { keywords: 'medlar', author });
  expect([await find('quince'), await find('medlar')]).toEqual([[], [id]]);
  await notes.restoreVersion(id, 1, author);
  expect([await find('quince'), await find('medlar')]).toEqual([[id], []]);
  await notes.setSearchable(id, false);
  await notes.updateNote(id, { content: 'more', author });
  expect(await notes.countMatches({ text: 'quince' })).toBe(0);
  await notes.setSearchable(id, true);
  expect(await notes.countMatches({ text: 'quince' })).toBe(1);
});

test('reading 30 pages, drafts or hits takes as many queries as reading 3', async () => {
  const { add } = await newWiki();
  const [ids, draftIds] = [[] as number[], [] as number[]];
  for (let count = 0; count < 30; count++) {
    const { id } = await add('Bulk', { properties: { summary: 's' } });
    ids.push(id);
    draftIds.push((await notes.saveDraft({ targetPageId: id, author })).id);
  }
  const read = (limit) => async () => {
    expect((await notes.getNotesByIds(ids.slice(0, limit), 'fr')).size).toBe(limit);
    expect((await notes.getDraftsByIds(draftIds.slice(0, limit))).size).toBe(limit);
    expect(await notes.search({ text: 'bulk', limit })).toHaveLength(limit);
  };
  expect(await queriesOf(read(30))).toBe(await queriesOf(read(3)));
});

test('neither creating nor moving nests notes more than 100 deep', async () => {
  const { wiki, add } = await newWiki();
  let deepest = { id: wiki.homeId };
  for (let depth = 2; depth <= 100; depth++) deepest = await add('Level', {}, deepest);
  await expect(add('One more', {}, deepest)).rejects.toThrow('at most 100 deep');
  await expect(notes.moveNote((await add('Other')).id, deepest.id, author)).rejects.toThrow('at most 100 deep');
  await wikis.deleteWiki(wiki.type, wiki.owner);
  expect(await notes.getNoteById(deepest.id)).toBeUndefined();
});

test('a failed save leaves nothing behind', async () => {
  const { wiki, add } = await newWiki();
  expect(await app.get(FileService).getFile(999_999)).toBeUndefined();
  await expect(add('Broken', { properties: { featuredImageId: 999_999 } })).rejects.toThrow('no file');
  expect(await notes.getDescendants(wiki.homeId)).toEqual([]);
});
