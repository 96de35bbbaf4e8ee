import { add, startShop, titles } from './shop.js';

let app, db;
beforeAll(async () => ({ db } = app = await startShop()));
afterAll(() => app.close());
beforeEach(() => db.execute('DELETE FROM ORDERS'));

test('tables are listed parents first, without the insides of text indexes', async () => {
  const tables = await db.maintenance.tables();
  expect(tables.map(({ name }) => name)).toEqual(['COUNTERS', 'ORDERS', 'LINES', 'MORTISE_MIGRATIONS']);
  expect(tables[1].columns.map(({ type }) => type).join()).toBe(
    'integer,text,text,integer,real,boolean,integer,integer,blob,text',
  );
  expect(tables[1].columns.filter(({ generated }) => generated)).toMatchObject([{ name: 'ORDER_ID' }]);
  expect(tables[2]).toMatchObject({ primaryKey: ['ORDER_ID', 'NAME'], references: ['ORDERS'] });
});

test('a snapshot sees one moment while others write, and cannot write', async () => {
  await db.maintenance.snapshot(async () => {
    await db.outside(() => add(db, 'later'));
    expect(await titles(db)).toEqual([]);
    await expect(add(db, 'never')).rejects.toThrow('A snapshot cannot write');
  });
  expect(await titles(db)).toEqual(['later']);
});

test('deferred references are checked at the commit, and only in that transaction', async () => {
  const orphan = () => db.insert('LINES', { ORDER_ID: 900, NAME: 'x' });
  const deferred = (work) => db.transaction(() => db.maintenance.deferForeignKeys().then(orphan).then(work));
  await expect(deferred(() => {})).rejects.toMatchObject({ code: 'conflict' });
  await db.transaction(() => expect(db.transaction(orphan)).rejects.toMatchObject({ code: 'conflict' }));
  await deferred(() => db.insert('ORDERS', { ORDER_ID: 900 }));
  expect(await db.queryValues('SELECT NAME FROM LINES')).toEqual(['x']);
});
