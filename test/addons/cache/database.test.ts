import { CacheService, ExoCacheConfig, ExoCacheConfigPlugin } from 'mortise/addons/cache';
import { InitParams } from 'mortise';
import { Database } from 'mortise/addons/persistence';
import { onPostgres, startApp } from '../../support/app.js';
import { until } from '../persistence/shop.js';

const addons = ['cache', 'persistence'];
let app;
let db: Database;
const cacheOf = (server, region) => server.get(CacheService).getCacheInstance(region);

beforeAll(async () => {
  app = await startApp({ addons });
  db = app.get(Database);
});
afterAll(() => app.close());

test('what a transaction puts or loads is cached only if it commits', async () => {
  const cache = cacheOf(app, 'put');
  cache.putMap({ a: 'old', b: 'old' });
  const failing = db.transaction(async () => {
    cache.put('a', 'uncommitted');
    expect(await cache.getOrLoad('b', () => 'own write')).toBe('own write');
    expect(cache.getCachedObjects()).toEqual(['old']);
    throw new Error('undo');
  });
  await expect(failing).rejects.toThrow('undo');
  expect(cache.getCachedObjects()).toEqual(['old']);
  await db.transaction(async () => cache.put('a', 'new'));
  expect(cache.get('a')).toBe('new');
});

test.each(['remove', 'clearCache'])(
  'an old value that is read again between %s and the commit is dropped',
  async (change) => {
    const cache = cacheOf(app, change);
    await db.transaction(async () => {
      cache[change]('a');
      await db.outside(() => cache.getOrLoad('a', () => 'old'));
      expect(cache.get('a')).toBe('old');
    });
    expect(cache.get('a')).toBeUndefined();
  },
);

(onPostgres ? describe : describe.skip)('a second server', () => {
  let other;
  beforeAll(async () => (other = await startApp({ addons, properties: app.databaseProperties })));
  afterAll(() => other.close());

  /** Those of transactions keep their order, so all earlier ones have arrived when this one has. */
  function delivered() {
    const marker = cacheOf(other, 'marker');
    const cleared = new Promise((resolve) => marker.addCacheListener({ onClearCache: resolve }));
    return db.transaction(async () => cacheOf(app, 'marker').clearCache()).then(() => cleared);
  }

  test.each([
    ['remove', (cache) => cache.remove(1), ['two']],
    ['put', (cache) => cache.put(1, 'new'), ['two']],
    ['clearCache', (cache) => cache.clearCache(), []],
    ['a huge key', (cache) => cache.remove('€'.repeat(9000)), []],
    ['putLocal', (cache) => cache.putLocal(1, 'one'), ['one', 'two']],
    [
      'a rollback',
      (cache) => db.transaction(async () => (cache.remove(1), JSON.parse('{'))).catch(() => {}),
      ['one', 'two'],
    ],
  ])('follows %s', async (region, change, left) => {
    cacheOf(other, region).putLocal(1, 'one');
    cacheOf(other, region).putLocal(2, 'two');
    await change(cacheOf(app, region));
    await delivered();
    // Outside a transaction nobody waits for a message, so the marker may overtake it.
    await until(() => cacheOf(other, region).getCacheSize() <= left.length);
    expect(cacheOf(other, region).getCachedObjects()).toEqual(left);
  });

  test('keeps a region that is configured as local', async () => {
    const [here, there] = [cacheOf(app, 'mine'), cacheOf(other, 'mine')];
    const mine = Object.assign(new ExoCacheConfig(), { name: 'mine', maxSize: 5, liveTime: -1, cacheMode: 'local' });
    app.get(CacheService).addExoCacheConfig(new ExoCacheConfigPlugin(InitParams.of({ mine })));
    there.putLocal(1, 'one');
    here.remove(1);
    await delivered();
    expect([here.getMaxSize(), there.get(1)]).toEqual([5, 'one']);
  });
});
