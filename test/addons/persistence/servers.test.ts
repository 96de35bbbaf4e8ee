import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { CacheService } from 'mortise/addons/cache';
import { administer, createTestDatabase, onPostgres } from '../../support/app.js';
import { add, createShop, gate, startShop, tick, titles, until } from './shop.js';

/** A relay to the test's own PostgreSQL, with which one server can be cut off from it. */
async function startRelay(databaseUrl) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const sockets = new Set();
  let state = 'up';
  const server = createServer((client) => {
    if (state === 'down') return client.destroy();
    const database = connect(target);
    for (const [from, to] of [
      [client, database],
      [database, client],
    ]) {
      sockets.add(from);
      from.on('data', (data) => state === 'silent' || to.write(data));
      from.on('error', () => {}).on('close', () => to.destroy());
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  url.host = `127.0.0.1:${server.address().port}`;
  const set = (next) => {
    state = next;
    if (next !== 'silent') sockets.forEach((socket) => socket.destroy());
  };
  return { url: url.href, set, close: () => set('down') ?? server.close() };
}

(onPostgres ? describe : describe.skip)('two servers on one PostgreSQL', () => {
  let database, relay, a, b;
  let migrated = 0;
  const start = (url, migrations) =>
    startShop({ addons: ['persistence', 'cache'], migrations, properties: { 'mortise.database.url': url } });
  const restore = async () => {
    const backs = () => b.logs.filter(({ message }) => message === 'The database is back').length;
    const before = backs();
    relay.set('up');
    await until(() => backs() > before);
  };

  beforeAll(async () => {
    database = await createTestDatabase();
    const url = database.properties['mortise.database.url'];
    relay = await startRelay(url);
    const migrations = [createShop, { name: 'count', up: async () => migrated++ }];
    [a, b] = await Promise.all([start(url, migrations), start(relay.url, migrations)]);
  });
  afterAll(async () => {
    await Promise.all([a?.close(), b?.close()]);
    relay.close();
    await database.drop();
  });
  beforeEach(() => a.db.execute('DELETE FROM ORDERS'));

  test('migrate once when they boot together', () => expect(migrated).toBe(1));

  test('check and then write as if alone', async () => {
    const next = ({ db }) =>
      db.transaction(async () => {
        const count = await db.queryValue('SELECT COUNT(*) FROM ORDERS');
        await tick();
        await db.insert('ORDERS', { AMOUNT: count });
      });
    await Promise.all(Array.from({ length: 100 }, (_, n) => next(n % 2 ? a : b)));
    expect(await a.db.queryValue('SELECT COUNT(DISTINCT AMOUNT) FROM ORDERS')).toBe(100);
  });

  test('hear every committed message of the other, in order and as it was sent', async () => {
    const heard = [];
    b.db.subscribe("it's", (message, isLocal) => heard.push([message, isLocal]));
    const messages = ['same', 'same', `\\'"\n\0é`, '"'.repeat(3400)];
    await a.db.transaction(() => a.db.publish("it's", 'undone').then(() => Promise.reject())).catch(() => {});
    await a.db.transaction(() => Promise.all(messages.map((message) => a.db.publish("it's", message))));
    await until(() => heard.length >= messages.length);
    expect(heard).toEqual(messages.map((message) => [message, false]));
  });

  test("drop each other's cached values", async () => {
    const ORDER_ID = await add(b.db, 'a');
    await b.db.insert('LINES', { ORDER_ID, NAME: 'x' });
    const cache = b.db.cache(['LINES']);
    const lines = () => cache.get('all', () => b.db.queryValue('SELECT COUNT(*) FROM LINES'));
    expect(await lines()).toBe(1);
    await a.db.execute('DELETE FROM ORDERS');
    await until(async () => (await lines()) === 0);

    const [onA, onB] = [a, b].map((app) => app.get(CacheService).getCacheInstance('users'));
    onB.putLocal('mary', 'old');
    onA.put('mary', 'new');
    await until(() => onB.get('mary') === undefined);
    expect(onA.get('mary')).toBe('new');
  });

  test('share locks, and one that is cut off loses its own and knows it', async () => {
    const lock = await b.db.tryLock('job');
    expect(await a.db.tryLock('job')).toBeUndefined();
    relay.set('down');
    await until(() => a.db.tryLock('job'));
    await until(() => lock.lost.aborted);
    await restore();
    await lock.release();
    expect(await b.db.tryLock('job')).toBeUndefined();
  });

  test('answer 503 and serve nothing cached while the database is away, then recover', async () => {
    const cache = b.db.cache(['ORDERS']);
    const cached = () => cache.get('all', () => titles(b.db));
    const lost = gate();
    b.db.onReconnect(lost.open);
    await cached();
    const broken = b.db.transaction(async () => {
      await add(b.db, 'undone');
      relay.set('down');
      await add(b.db, 'undone too');
    });
    const unavailable = { status: 503, code: 'database-down' };
    await expect(broken).rejects.toMatchObject(unavailable);
    await lost;
    await add(a.db, 'meanwhile');
    for (const attempt of [cached, () => add(b.db, 'never'), () => b.db.tryLock('x')]) {
      await expect(attempt()).rejects.toMatchObject(unavailable);
    }
    expect(await b.db.isHealthy()).toBe(false);
    await restore();
    expect([await b.db.isHealthy(), await cached()]).toEqual([true, ['meanwhile']]);
  });

  test('give up on a database that falls silent', async () => {
    await titles(b.db);
    relay.set('silent');
    await expect(titles(b.db)).rejects.toMatchObject({ status: 503 });
    await restore();
  });

  test('recover when PostgreSQL ends every connection, as at a restart', async () => {
    const name = new URL(relay.url).pathname.slice(1);
    await administer('SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1', [name]);
    for (const { db } of [a, b]) await until(() => db.tryLock(`after ${Math.random()}`).catch(() => false));
    await add(a.db, 'a');
    expect(await titles(b.db)).toEqual(['a']);
  });

  test('say in one line, without the password, why they cannot connect', async () => {
    const failure = (change) => start(Object.assign(new URL(relay.url), change).href).catch(({ message }) => message);
    const wrongPassword = await failure({ password: 'hush' });
    expect(wrongPassword).toContain('Check the user and password');
    expect(wrongPassword).not.toContain('hush');
    expect(await failure({ pathname: '/absent' })).toContain('Create the database');
    relay.set('down');
    expect(await failure({})).toMatch(
      /Cannot connect to PostgreSQL at 127\.0\.0\.1:\d+\/\w+ \(.+\)\. Start PostgreSQL/,
    );
  });
});
