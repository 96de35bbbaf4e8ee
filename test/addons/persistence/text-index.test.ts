import fc from 'fast-check';
import { searchWords } from 'mortise/addons/persistence';
import { startShop } from './shop.js';

const TEXTS = {
  summer: `L'été "2024" à Zürich`,
  road: 'Straße and ŒUVRE: foo-bar_baz',
  tokyo: '東京都の天気',
  russian: 'Привет, МИР! ΟΔΟΣ',
  hindi: 'हिन्दी भाषा 한국어',
  stop: 'the or not near',
};

let app, db;
const add = (TITLE, text) => db.insert('ORDERS', { TITLE, WORDS: searchWords(text) }, 'ORDER_ID');
const search = (text, rest = 'ORDER BY TITLE') => {
  const match = db.matching({ table: 'ORDERS', column: 'WORDS', alias: 'o' }, text);
  return db.queryValues(`SELECT TITLE FROM ORDERS o WHERE ${match.sql} ${rest}`, match.params);
};

beforeAll(async () => {
  ({ db } = app = await startShop());
  for (const [title, text] of Object.entries(TEXTS)) await add(title, text);
  await add('empty', '');
});
afterAll(() => app.close());

test.each([
  [`l'été "2024"`, ['summer']],
  ['ETE zur', ['summer']],
  ['e\u0301te\u0301 ２０２４', ['summer']],
  ['été road', []],
  ['rich', []],
  ['strasse oeuvre', ['road']],
  ['foo-bar baz', ['road']],
  ['京都', ['tokyo']],
  ['мир οδοσ', ['russian']],
  ['हिन् 한국', ['hindi']],
  ['the OR NOT NEAR(', ['stop']],
  ['-the* & !or:*', ['stop']],
  ['"*\0', []],
  ['', []],
])('%j finds %j', async (text, found) => expect(await search(text)).toEqual(found));

test('any text finds itself, and no search is an error', async () => {
  const unit = fc.oneof(fc.string({ unit: 'binary', maxLength: 1 }), fc.constantFrom(...`ab '"*:&|\\(`));
  const property = fc.asyncProperty(fc.string({ unit }), async (text) => {
    const id = await add('any', text);
    expect((await search(text)).includes('any')).toBe(searchWords(text) !== '');
    await db.execute('DELETE FROM ORDERS WHERE ORDER_ID = ?', [id]);
  });
  await db.transaction(() => fc.assert(property, { seed: 3, numRuns: 150 }));
});

test("the index follows updates and rollbacks, and joins the owner's conditions and paging", async () => {
  for (const title of ['p1', 'p2', 'p3', 'p4']) await add(title, 'paged');
  await db.update('ORDERS', { WORDS: searchWords('moved') }, { TITLE: 'p1' });
  await db.transaction(() => add('p0', 'paged').then(() => Promise.reject(new Error()))).catch(() => {});
  expect(await search('moved')).toEqual(['p1']);
  expect(await search('paged', `AND TITLE <> 'p3' ORDER BY TITLE LIMIT 5 OFFSET 1`)).toEqual(['p4']);
});

test('a huge text and a huge word are stored and found; a huge search is refused', async () => {
  const words = Array.from({ length: 30_000 }, (_, n) => `${n}`.padStart(50, 'w'));
  await add('huge', `${'z'.repeat(5000)} ${words.join(' ')}`);
  expect(await search(`${'z'.repeat(900)} ${words[10_000]}`)).toEqual(['huge']);
  expect(() => search('a '.repeat(501))).toThrow('at most 1000 characters');
});
