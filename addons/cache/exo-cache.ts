import { component, Logger } from 'mortise';
import { Clock, IllegalArgumentException, type TransactionHook } from 'mortise/addons/commons';
import type { CacheKey } from './cache-listener.js';
import { LocalCache } from './local-cache.js';

export interface CachedObjectSelector<V> {
  select(key: CacheKey, value: V): boolean;
  onSelect(cache: ExoCache<V>, key: CacheKey, value: V): void;
}

/** @internal What a cache needs of its service. */
export interface Surroundings {
  /** The hook, if the caller is inside a transaction. */
  transaction(): TransactionHook | undefined;
  tellOthers(key?: CacheKey): void;
}

/** A cache region that stays true to the database: it holds nothing uncommitted, and tells other servers of changes. */
@component(
  'org.exoplatform.services.cache.ExoCache',
  'org.exoplatform.services.cache.concurrent.ConcurrentFIFOExoCache',
  'org.exoplatform.services.cache.SimpleExoCache',
  'org.exoplatform.services.cache.FIFOExoCache',
)
export class ExoCache<V = unknown> extends LocalCache<V> {
  static description = 'One cache region. Ask CacheService for it.';
  static params = {};

  /** @internal */
  surroundings: Surroundings = { transaction: () => undefined, tellOthers: () => {} };
  /** Loads that may still be stored. A change of the key takes its load out. */
  readonly #loading = new Map<string, Promise<V>>();

  constructor(clock: Clock, logger: Logger) {
    super(clock, logger);
  }

  /** Reads through. Concurrent callers share one load, and its result is not kept if the key changed meanwhile. */
  async getOrLoad(key: CacheKey, load: () => V | Promise<V>): Promise<V> {
    const id = String(required(key));
    // A transaction must see its own writes, and nobody else may.
    if (this.surroundings.transaction()) return load();
    const cached = this.get(key);
    if (cached !== undefined) return cached;
    const shared = this.#loading.get(id);
    if (shared) return shared;
    const loading = Promise.resolve().then(load);
    this.#loading.set(id, loading);
    try {
      const value = await loading;
      if (this.#loading.get(id) === loading && value !== undefined) this.store(key, value);
      return value;
    } finally {
      if (this.#loading.get(id) === loading) this.#loading.delete(id);
    }
  }

  /** Stores a new value, and drops the old one on other servers. */
  put(key: CacheKey, value: V): void {
    this.putLocal(key, value);
    this.surroundings.tellOthers(key);
  }

  /** Stores a value that was only read, so other servers keep theirs. In a transaction it is stored on commit. */
  putLocal(key: CacheKey, value: V): void {
    required(key);
    const write = (): void => {
      this.#loading.delete(String(key));
      if (value === undefined) this.drop(key);
      else this.store(key, value);
    };
    const transaction = this.surroundings.transaction();
    if (!transaction) return write();
    this.drop(key);
    transaction.afterCommit(write);
  }

  /** A bad key leaves the cache unchanged. */
  putMap(entries: ReadonlyMap<CacheKey, V> | Readonly<Record<string, V>>): void {
    const pairs: [CacheKey, V][] = Symbol.iterator in entries ? [...entries] : Object.entries(entries);
    for (const [key] of pairs) required(key);
    for (const [key, value] of pairs) this.put(key, value);
  }

  /** Returns the value that was there. */
  remove(key: CacheKey): V | undefined {
    const value = this.drop(required(key));
    this.#announce(key);
    return value;
  }

  clearCache(): void {
    this.dropAll();
    this.#announce();
  }

  removeCachedObjects(): V[] {
    const values = this.getCachedObjects();
    this.clearCache();
    return values;
  }

  /** Calls `onSelect` for each of this server's entries that `select` accepts. It may change the cache. */
  select(selector: CachedObjectSelector<V>): void {
    for (const { key, value } of this.liveEntries()) {
      if (selector.select(key, value)) selector.onSelect(this, key, value);
    }
  }

  /** @internal Drops a key, or everything, on this server only. */
  invalidate(key?: CacheKey): void {
    if (key === undefined) this.dropAll();
    else this.drop(key);
  }

  protected override drop(key: CacheKey): V | undefined {
    this.#loading.delete(String(key));
    return super.drop(key);
  }

  protected override dropAll(): void {
    this.#loading.clear();
    super.dropAll();
  }

  #announce(key?: CacheKey): void {
    // Until the commit, others still read the old rows and may cache them again.
    this.surroundings.transaction()?.afterCommit(() => this.invalidate(key));
    this.surroundings.tellOthers(key);
  }
}

function required(key: CacheKey): CacheKey {
  if (typeof key === 'string' || typeof key === 'number') return key;
  throw new IllegalArgumentException('A cache key must be a string or a number.');
}
