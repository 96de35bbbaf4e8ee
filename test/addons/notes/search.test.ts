import { NoteService } from 'mortise/addons/notes';
import { ok, startNotes, type Notes } from './support.js';

let app: Notes['app'], as: Notes['as'], newSpace: Notes['newSpace'];
beforeAll(async () => void ({ app, as, newSpace } = await startNotes()));
afterAll(() => app.close());

const search = async (query, role = 'member') => ok(await as[role].get('contextsearch', { query }));
const titles = async (query, role?) => (await search(query, role)).jsonList.map(({ title }) => title);
const tag = (name) => `<a class="metadata-tag">${name}</a>`;

test('l\'été "2024" within one space, with 20 asked of 15, gives all 15 of that space', async () => {
  const [one, two] = [await newSpace(), await newSpace()];
  for (let count = 0; count < 15; count++) await one.add(`Note ${count}`, { content: "<p>L'Ete de 2024</p>" });
  await one.add('Only one word', { content: 'été' });
  await two.add("l'été 2024");
  const query = { keyword: 'l\'été "2024"', limit: 20 };
  for (const scope of [{ spaceId: one.space.id }, { wikiType: 'group', wikiOwner: one.space.groupId }]) {
    const { jsonList, size } = await search({ ...query, ...scope });
    expect([size, jsonList.map(({ spaceId }) => spaceId)]).toEqual([15, Array(15).fill(String(one.space.id))]);
  }
  expect((await search(query)).size).toBe(16);
});

test.each(['"', 'a AND', 'NEAR(', '*', "'; --", '%_\\', '\0', 'x:y | !z'])(
  'the search %j is only text',
  async (keyword) => {
    expect(await titles({ keyword: `${keyword} nothinghasthis` })).toEqual([]);
  },
);

test('a search needs something to look for, and not too much', async () => {
  expect((await as.member.get('contextsearch?keyword=+')).status).toBe(400);
  expect((await as.member.get(`contextsearch?keyword=${'a'.repeat(1001)}`)).status).toBe(413);
});

test('it finds titles, summaries, bodies and translations, but no markup, draft, old text or deleted note', async () => {
  const { add } = await newSpace();
  const note = await add('Apricot', { content: '<p class="banana">obsolete</p>', properties: { summary: 'cherry' } });
  ok(await as.manager.put(`note/${note.id}`, { content: '<p class="banana">1 &lt; 2 <b>Dämsons</b></p>' }));
  ok(await as.manager.put(`note/${note.id}`, { lang: 'fr', title: 'Abricot', content: 'figue' }));
  ok(await as.manager.post('saveDraft', { targetPageId: note.id, content: 'grape' }));
  for (const keyword of ['APRICOT', 'cherry', 'damson']) expect(await titles({ keyword })).toEqual(['Apricot']);
  for (const keyword of ['banana', 'obsolete', 'grape']) expect(await titles({ keyword })).toEqual([]);
  expect(await titles({ keyword: 'figue' })).toEqual(['Abricot']);
  expect(await titles({ keyword: 'cherry', lang: 'fr' })).toEqual(['Abricot']);
  expect((await search({ keyword: 'damson' })).jsonList[0].excerpt).toBe('cherry 1 &lt; 2 <mark>Dämsons</mark>');
  ok(await as.manager.delete(`note/${note.id}`));
  expect(await titles({ keyword: 'apricot' })).toEqual([]);
});

test('an excerpt is a passage around the word, cut between words', async () => {
  await (await newSpace()).add('Long', { content: `${'before '.repeat(100)}needle ${'after '.repeat(100)}` });
  const [{ excerpt }] = (await search({ keyword: 'needle' })).jsonList;
  expect(excerpt).toMatch(/^…(before ){5,10}<mark>needle<\/mark>( after){15,35}…$/);
});

test('paging over equal dates, some unreadable, repeats and skips none, and size is the readable total', async () => {
  const { home } = await newSpace();
  const secret = ok(await as.outsider.get('note/user/outsider/Home'));
  const readable: string[] = [];
  for (let count = 0; count < 21; count++) {
    const parent = count % 3 ? home : secret;
    const page = { title: 'Tied', author: 'outsider', createdDate: 1000 };
    const { id } = await app.get(NoteService).createNote({ id: Number(parent.wikiId) }, parent, page);
    if (parent === home) readable.unshift(String(id));
  }
  const pages = await Promise.all([0, 4, 8, 12].map((offset) => search({ keyword: 'tied', offset, limit: 4 })));
  expect(pages.flatMap(({ jsonList }) => jsonList.map(({ id }) => id))).toEqual(readable);
  expect(pages.map(({ size }) => size)).toEqual([14, 14, 14, 14]);
  expect((await search({ keyword: 'tied' }, 'outsider')).size).toBe(7);
  expect((await search({ keyword: 'tied' }, 'administrator')).size).toBe(21);
});

test("#Team, #team with no-break spaces and #l'eau are two tags, without entities", async () => {
  const { add } = await newSpace();
  const note = await add('Tagged', { content: tag('#Team') + tag('#team&nbsp;\u00a0') + tag('#l&#39;eau') });
  expect(note.metadatas.tags.map(({ name }) => name).sort()).toEqual(['Team', "l'eau"]);
  expect(await titles({ tags: "other,L'EAU" })).toEqual(['Tagged']);
  ok(await as.manager.put(`note/${note.id}`, { content: tag('#team') }));
  expect([await titles({ tags: "l'eau" }), await titles({ tags: 'team' })]).toEqual([[], ['Tagged']]);
});

test("favorites are each user's own, and open no note to them", async () => {
  const { add } = await newSpace();
  const note = await add('Liked plum');
  await add('Other plum');
  const like = async (role) => (await as[role].rest.post(`v1/social/favorites/notes/${note.id}`)).status;
  expect([await like('member'), await like('outsider')]).toEqual([204, 204]);
  expect(ok(await as.outsider.get('contextsearch?favorites=true')).jsonList).toEqual([]);
  expect((await search({ keyword: 'plum', favorites: true })).jsonList).toMatchObject([
    { id: note.id, favorite: true },
  ]);
  expect(await titles({ favorites: true }, 'manager')).toEqual([]);
  expect(ok(await as.manager.get(`note/${note.id}`))).toMatchObject({ favorite: false, metadatas: {} });
});
