import { CacheService } from 'mortise/addons/cache';
import { ListenerService } from 'mortise/addons/events';
import { add, gate, startShop, titles, until } from './shop.js';

let app, db;
beforeAll(async () => ({ db } = app = await startShop({ addons: ['persistence', 'events', 'cache'] })));
afterAll(() => app.close());
beforeEach(() => db.execute('DELETE FROM ORDERS'));

const undone = (work) =>
  db.transaction(() => work().then(() => Promise.reject('undo'))).catch((e) => expect(e).toBe('undo'));

test.each([
  ["INSERT INTO ORDERS (TITLE) VALUES ('b')", ['ORDERS']],
  ['update "ORDERS" set AMOUNT = 1', ['ORDERS']],
  ['WITH x AS (SELECT 1 AS n) UPDATE ORDERS SET AMOUNT = (SELECT n FROM x)', ['ORDERS']],
  ["INSERT INTO COUNTERS VALUES ('a', 1) ON CONFLICT (NAME) DO UPDATE SET N = 2", ['COUNTERS']],
  ['DELETE FROM ORDERS', ['ORDERS', 'LINES']],
  ['DELETE FROM ORDERS WHERE AMOUNT = 99', []],
  ["SELECT 'DELETE FROM ORDERS'", []],
  ['CREATE INDEX BY_AMOUNT ON ORDERS (AMOUNT)', ['ORDERS', 'LINES', 'COUNTERS']],
])('%s changes the revision of %j', async (sql, changed) => {
  const tables = ['ORDERS', 'LINES', 'COUNTERS'];
  await add(db, 'a');
  const before = tables.map((table) => db.revision([table]));
  await db.execute(sql);
  expect(tables.filter((table, n) => db.revision([table]) !== before[n])).toEqual(changed);
});

describe('a query cache', () => {
  let cached;
  beforeEach(() => {
    const cache = db.cache(['orders']);
    cached = (load = () => titles(db)) => cache.get('all', load);
  });

  test('answers without a query until its table is written', async () => {
    const before = db.queryCount;
    await Promise.all([cached(), cached()]).then(() => cached());
    expect(db.queryCount - before).toBe(1);
    await add(db, 'a');
    expect(await cached()).toEqual(['a']);
  });

  test("shows a transaction its own rows, and nobody else's", async () => {
    await cached();
    await undone(async () => {
      await add(db, 'undone');
      expect(await cached()).toEqual(['undone']);
    });
    expect(await cached()).toEqual([]);
  });

  test('keeps neither a value that was overtaken while it loaded, nor a failure', async () => {
    const slow = gate();
    const overtaken = cached(() => slow);
    await add(db, 'a');
    slow.open([]);
    await overtaken;
    await expect(cached(() => Promise.reject(new Error('once')))).rejects.toThrow('once');
    expect(await cached()).toEqual(['a']);
  });
});

test('messages arrive on commit only, and a failing listener harms nobody', async () => {
  const heard = [];
  db.subscribe('news', () => Promise.reject(new Error('deaf')));
  const unsubscribe = db.subscribe('news', (message, isLocal) => heard.push([message, isLocal]));
  await undone(() => db.publish('news', 'undone'));
  await db.transaction(async () => {
    await db.publish('news', { n: 1 });
    await db.publish('other', 2);
    expect(heard).toEqual([]);
  });
  unsubscribe();
  await db.publish('news', 3);
  expect(heard).toEqual([[{ n: 1 }, true]]);
  await until(() => app.logs.some(({ err }) => err?.message === 'deaf'));
  await expect(db.publish('news', 'é'.repeat(3500))).rejects.toMatchObject({ status: 413 });
});

test('a lock has one holder, and an old holder cannot release the next', async () => {
  const [first, second] = await Promise.all([db.tryLock('job'), db.tryLock('job')]);
  expect(second).toBeUndefined();
  await first.release();
  const next = await db.tryLock('job');
  await first.release();
  expect(await db.tryLock('job')).toBeUndefined();
  await next.release();
});

test('events raised in a transaction reach listeners only if it commits', async () => {
  const events = app.get(ListenerService);
  const heard = [];
  events.addListener('ordered', async ({ data }) => heard.push([data, await titles(db)]));
  const order = (title) => events.broadcast('ordered', null, title).then(() => add(db, title));
  await undone(() => order('undone'));
  await db.transaction(() => order('kept'));
  expect(heard).toEqual([['kept', ['kept']]]);
});

test('a cache region keeps nothing of a transaction that was undone', async () => {
  const region = app.get(CacheService).getCacheInstance('orders');
  await undone(async () => region.put('a', 'undone'));
  await db.transaction(() => region.put('b', 'kept'));
  expect([region.get('a'), region.get('b')]).toEqual([undefined, 'kept']);
});

test('a reload ends the subscriptions and locks of the old portal', async () => {
  const heard = [];
  db.subscribe('reload', (message) => heard.push(message));
  await db.tryLock('held');
  app.write('extensions/new.xml', '<configuration/>');
  await app.kernel.reload();
  expect(app.db).not.toBe(db);
  await app.db.publish('reload', 1);
  expect(heard).toEqual([]);
  expect(await app.db.tryLock('held')).toBeDefined();
});
