import { join } from 'node:path';
import { searchWords } from 'mortise/addons/persistence';
import { onPostgres } from '../../support/app.js';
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

test('an SQLite database can be copied row by row into this engine, with its search and ids', async () => {
  const [source, target] = [
    await startShop({ properties: { 'mortise.database.url': 'sqlite:a.db' } }),
    await startShop(),
  ];
  try {
    const ORDER_ID = await source.db.insert(
      'ORDERS',
      { TITLE: 'a', PAID: true, WORDS: searchWords('Été') },
      'ORDER_ID',
    );
    await source.db.insert('LINES', { ORDER_ID, NAME: 'x' });
    await source.db.execute('DELETE FROM ORDERS WHERE ORDER_ID = ?', [await add(source.db, 'deleted')]);
    expect(await target.db.maintenance.lastId('ORDERS')).toBe(0);
    for (const { name, columns } of (await source.db.maintenance.tables()).slice(0, 3)) {
      const rows = await source.db.query(`SELECT * FROM ${name}`);
      for (const row of rows) await target.db.insert(name, row);
      if (columns[0].generated) await target.db.maintenance.setLastId(name, await source.db.maintenance.lastId(name));
      expect(await target.db.query(`SELECT * FROM ${name}`)).toEqual(rows);
    }
    const match = target.db.matching({ table: 'ORDERS', column: 'WORDS' }, 'ete');
    expect(await target.db.queryValues(`SELECT TITLE FROM ORDERS WHERE ${match.sql}`, match.params)).toEqual(['a']);
    expect([await add(target.db, 'b'), await target.db.maintenance.lastId('ORDERS')]).toEqual([3, 3]);
  } finally {
    await Promise.all([source.close(), target.close()]);
  }
});

(onPostgres ? test.skip : test)(
  'a backup during a transaction holds what was committed, and replaces no file',
  async () => {
    const file = join(app.home, 'backups/one.db');
    await add(db, 'committed');
    await db.transaction(() => add(db, 'open').then(() => db.maintenance.backupTo(file)));
    await expect(db.maintenance.backupTo(file)).rejects.toThrow('exists already');
    const restored = await startShop({ properties: { 'mortise.database.url': `sqlite:${file}` } });
    expect(await titles(restored.db).finally(() => restored.close())).toEqual(['committed']);
  },
);
