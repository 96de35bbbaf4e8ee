import fc from 'fast-check';
import { allOf, escapeLike, foldText, parseId } from 'mortise/addons/persistence';
import { add, startShop, titles } from './shop.js';

let app, db;
beforeAll(async () => ({ db } = app = await startShop()));
afterAll(() => app.close());
beforeEach(() => db.execute('DELETE FROM ORDERS'));

test('every type comes back the same on both engines', async () => {
  const due = new Date('2030-07-01T07:00:00.123Z');
  const row = { TITLE: 'é😀', AMOUNT: 2n ** 63n - 1n, WEIGHT: 0.1, PAID: true, SCAN: Buffer.from([0, 255]) };
  const id = await db.insert('ORDERS', { ...row, DUE_DATE: due, CODE: undefined }, 'ORDER_ID');
  expect(typeof id).toBe('number');
  expect(await db.query('SELECT * FROM ORDERS')).toEqual([
    { ...row, ORDER_ID: id, DUE_DATE: due.getTime(), CODE: null, UPDATED_DATE: null, WORDS: '' },
  ]);
});

test('computed values have the same types on both engines', async () => {
  await db.insert('ORDERS', { AMOUNT: 1, DUE_DATE: 5 });
  await db.insert('ORDERS', { AMOUNT: 2, DUE_DATE: 7 });
  const sql = `SELECT COUNT(*) AS n, SUM(AMOUNT) AS total, AVG(AMOUNT) AS mean, MAX(DUE_DATE) AS lastDue,
    EXISTS(SELECT 1 FROM LINES) AS hasLines, 1 = 1 AS truth FROM ORDERS`;
  expect(await db.queryOne(sql)).toEqual({ n: 2, total: 3, mean: 1.5, lastDue: 7, hasLines: 0, truth: 1 });
});

test.each([
  'SELECT o.PAID AS paid FROM ORDERS o',
  'SELECT paid FROM (SELECT PAID AS paid FROM ORDERS) s',
  'WITH s AS (SELECT PAID FROM ORDERS) SELECT PAID AS paid FROM s',
  'SELECT PAID AS paid FROM ORDERS GROUP BY PAID',
  'SELECT PAID AS paid FROM ORDERS UNION SELECT PAID FROM ORDERS',
  'SELECT * FROM (SELECT PAID AS paid FROM ORDERS UNION ALL SELECT PAID FROM ORDERS) s',
  'WITH RECURSIVE s AS (SELECT PAID FROM ORDERS UNION SELECT PAID FROM s) SELECT PAID AS paid FROM s',
  'UPDATE ORDERS SET PAID = TRUE RETURNING PAID AS paid',
])('a boolean column stays one in: %s', async (sql) => {
  await db.insert('ORDERS', { PAID: true });
  expect(await db.queryOne(sql)).toEqual({ paid: true });
});

test.each([
  'SELECT EXISTS(SELECT 1 FROM ORDERS)',
  'SELECT (SELECT PAID FROM ORDERS) AS paid',
  'SELECT COALESCE(PAID, FALSE) AS paid FROM ORDERS',
  'SELECT o.AMOUNT = o.AMOUNT AS same FROM ORDERS o',
  'SELECT AMOUNT = 0 FROM ORDERS',
  'SELECT yes FROM (SELECT TRUE AS yes) s',
  'SELECT TRUE',
])('a computed truth is 1 in: %s', async (sql) => {
  await db.insert('ORDERS', { PAID: true });
  expect(await db.queryValue(sql)).toBe(1);
});

test('insertAll stores any number of rows, and none if one is the wrong length', async () => {
  const rows = Array.from({ length: 120 }, (_, at) => [`order ${at}`, at]);
  await db.insertAll('ORDERS', ['TITLE', 'AMOUNT'], []);
  await expect(db.insertAll('ORDERS', ['TITLE', 'AMOUNT'], [['a', 1, 'b'], [2]])).rejects.toThrow('needs 2 values');
  await db.insertAll('ORDERS', ['TITLE', 'AMOUNT'], rows);
  expect((await db.query('SELECT TITLE, AMOUNT FROM ORDERS ORDER BY AMOUNT')).map(Object.values)).toEqual(rows);
});

test('allOf keeps each condition whole, and holds when there is none', async () => {
  await db.insertAll('ORDERS', ['AMOUNT'], [[1], [2], [3]]);
  const amounts = ({ sql, params }) => db.queryValues(`SELECT AMOUNT FROM ORDERS WHERE ${sql} ORDER BY 1`, params);
  const either = { sql: 'AMOUNT = ? OR AMOUNT = ?', params: [1, 2] };
  expect(await amounts(allOf([either, { sql: 'AMOUNT > ?', params: [1] }]))).toEqual([2]);
  expect(await amounts(allOf([]))).toEqual([1, 2, 3]);
});

test('keys are spelt as in the SQL', async () => {
  await add(db, 'a');
  const row = await db.queryOne('select title, Amount, CODE AS shortCode, "PAID", WORDS AS "Two words" FROM orders');
  expect(Object.keys(row)).toEqual(['title', 'Amount', 'shortCode', 'PAID', 'Two words']);
});

test('a question mark in a text or comment is no placeholder', async () => {
  await add(db, 'a');
  const sql = `SELECT 'it''s ? "Q"' AS text /* ? DELETE FROM */ FROM ORDERS -- ? '\n WHERE TITLE = ?`;
  expect(await db.query(sql, ['a'])).toEqual([{ text: `it's ? "Q"` }]);
});

test('any text is stored as given, but for what one engine cannot hold', async () => {
  const unit = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 1 }),
    fc.constantFrom(...`\0\ud800'"\\{},?$ \n`, 'NULL'),
  );
  const roundTrip = fc.asyncProperty(fc.string({ unit }), async (text) => {
    const id = await add(db, text);
    const sql = 'SELECT TITLE FROM ORDERS WHERE ORDER_ID = ? AND TITLE = ? AND TITLE IN (?)';
    expect(await db.queryValue(sql, [id, text, [text, 'x']])).toBe(text.toWellFormed().replaceAll('\0', '\uFFFD'));
  });
  await db.transaction(() => fc.assert(roundTrip, { seed: 1, numRuns: 150 }));
});

test('numbers and texts meet columns of the other kind alike', async () => {
  await db.insert('ORDERS', { TITLE: 5, AMOUNT: '7' });
  const sql = 'SELECT TITLE, AMOUNT FROM ORDERS WHERE TITLE = ? AND TITLE IN (?) AND AMOUNT = ? AND AMOUNT IN (?)';
  expect(await db.query(sql, [5, [5], '7', ['7']])).toEqual([{ TITLE: '5', AMOUNT: 7 }]);
});

test('lists may be empty, or longer than either engine takes placeholders', async () => {
  const id = await add(db, 'a');
  const count = (test, list) => db.queryValue(`SELECT COUNT(*) FROM ORDERS WHERE ORDER_ID ${test} (?)`, [list]);
  const many = Array.from({ length: 70_000 }, (_, n) => id + n);
  expect([await count('IN', []), await count('NOT IN', [])]).toEqual([0, 1]);
  expect([await count('IN', [id]), await count('NOT IN', [id])]).toEqual([1, 0]);
  expect([await count('IN', [null]), await count('NOT IN', [null])]).toEqual([0, 0]);
  expect([await count('in', many), await count('not in', many)]).toEqual([1, 0]);
});

test('optional filters, upserts and paging are portable', async () => {
  for (const title of ['b', 'a', 'B', 'é']) await add(db, title);
  expect(await titles(db)).toEqual(['B', 'a', 'b', 'é']);
  const sql = 'SELECT TITLE FROM ORDERS WHERE (? IS NULL OR TITLE = ?) ORDER BY TITLE LIMIT ? OFFSET ?';
  expect(await db.queryValues(sql, [null, null, Number.MAX_SAFE_INTEGER, 2])).toEqual(['b', 'é']);
  expect(await db.queryValues(sql, ['a', 'a', 1, 0])).toEqual(['a']);
  const bump = 'INSERT INTO COUNTERS VALUES (?, 1) ON CONFLICT (NAME) DO UPDATE SET N = COUNTERS.N + 1 RETURNING N';
  expect([await db.queryValue(bump, ['x']), await db.queryValue(bump, ['x'])]).toEqual([1, 2]);
});

test('LIKE minds case, and folded text does not', async () => {
  await add(db, 'É_a');
  await add(db, foldText('100% Œuvre_Straße'));
  const like = (pattern) => db.queryValues(`SELECT LOWER(TITLE) FROM ORDERS WHERE TITLE LIKE ? ESCAPE '\\'`, [pattern]);
  expect(await like('%_A')).toEqual([]);
  expect(await like('É%')).toEqual(['É_a']);
  expect(await like(`%${escapeLike(foldText('% OEUVRE_STRASSE'))}%`)).toEqual(['100% oeuvre_strasse']);
  expect(await like(`%${escapeLike('1%o')}%`)).toEqual([]);
});

test('update skips undefined values, matches null, and needs a condition', async () => {
  await add(db, 'a');
  expect(await db.update('ORDERS', { TITLE: undefined, AMOUNT: 3 }, { CODE: null })).toBe(1);
  expect(await db.update('ORDERS', {}, { TITLE: 'a' })).toBe(1);
  expect(await db.query('SELECT TITLE, AMOUNT FROM ORDERS')).toEqual([{ TITLE: 'a', AMOUNT: 3 }]);
  await expect(db.update('ORDERS', { AMOUNT: 1 }, {})).rejects.toThrow('needs a condition');
  await expect(db.update('ORDERS', { AMOUNT: 1 }, { TITLE: undefined })).rejects.toThrow('Param 2 is undefined');
});

test('broken constraints are refusals that show no value', async () => {
  await db.insert('ORDERS', { CODE: 'hush' });
  const duplicate = await db.insert('ORDERS', { CODE: 'hush' }).catch((error) => error);
  expect(duplicate).toMatchObject({ status: 409, code: 'already-exists' });
  expect(JSON.stringify([duplicate.message, duplicate.cause.message, duplicate.cause])).not.toContain('hush');
  await expect(db.insert('LINES', { ORDER_ID: 0, NAME: 'x' })).rejects.toMatchObject({ status: 409, code: 'conflict' });
  for (const AMOUNT of ['abc', 1.5, 1e30, NaN, 2n ** 63n, new Date('never')]) {
    await expect(db.insert('ORDERS', { AMOUNT })).rejects.toMatchObject({ status: 400 });
  }
});

test.each([
  ['SELECT ?', [], 'There are 1 placeholders but 0 params'],
  ['SELECT 1 WHERE 1 = ?', [[1]], 'an array goes only with IN (?)'],
  ['SELECT 1 WHERE 1 = ?', [{}], 'Param 1 is not a text'],
  ['SELECT NOPE FROM ORDERS', [], 'in: SELECT NOPE FROM ORDERS'],
  ['SELECT 1; DELETE FROM ORDERS', [], /more than one statement|multiple commands/],
  [' commit', [], 'Use Database.transaction'],
])('%s is an error that says why', (sql, params, message) => expect(db.query(sql, params)).rejects.toThrow(message));

test('a name is never taken for SQL', () =>
  expect(db.insert('ORDERS', { 'TITLE") --': 1 })).rejects.toThrow('cannot name a table or column'));

test('the id of a deleted row is not given again', async () => {
  const first = await add(db, 'a');
  await db.execute('DELETE FROM ORDERS');
  expect(await add(db, 'b')).toBeGreaterThan(first);
});

test('statements are counted', async () => {
  const before = db.queryCount;
  await db.transaction(async () => [await add(db, 'a'), await titles(db)]);
  expect(db.queryCount - before).toBe(2);
});

test('parseId takes only what can be an id', () => {
  expect(['12', 12, '007'].map(parseId)).toEqual([12, 12, 7]);
  for (const text of ['', ' 1', '1e3', '-1', '1.0', '9007199254740993', null]) expect(parseId(text)).toBeUndefined();
});
