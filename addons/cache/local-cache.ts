import { LRUCache } from 'lru-cache';
import { Logger } from 'mortise';
import { Clock, IllegalArgumentException } from 'mortise/addons/commons';
import type { ExoCacheConfig, GenericExoCacheConfig } from './cache-config.js';
import type { CacheKey, CacheListener } from './cache-listener.js';

export interface CacheStatistics {
  readonly name: string;
  readonly label: string;
  readonly enabled: boolean;
  readonly size: number;
  readonly maxSize: number;
  readonly liveTime: number;
  readonly hits: number;
  readonly misses: number;
  readonly evictions: number;
  readonly expirations: number;
}

interface Entry<V> {
  readonly key: CacheKey;
  readonly value: V;
  readonly storedAt: number;
}

const noCounts = (): Record<'hits' | 'misses' | 'evictions' | 'expirations', number> => ({
  hits: 0,
  misses: 0,
  evictions: 0,
  expirations: 0,
});

/** One region as this server holds it: entries, limits, counts and listeners. It knows no transaction. */
export abstract class LocalCache<V> {
  name = '';
  label = '';
  // The limit is enforced in #evict, because lru-cache's own cannot change and allocates all its slots at once.
  readonly #entries = new LRUCache<string, Entry<V>>({ maxSize: Number.MAX_SAFE_INTEGER, sizeCalculation: () => 1 });
  #listeners: readonly CacheListener<V>[] = [];
  #counts = noCounts();
  #maxSize = 0;
  #liveTime = 0;
  #isEnabled = true;
  #readingRenews = false;
  #isLogged = false;

  constructor(
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {}

  /** @internal */
  configure(name: string, config: ExoCacheConfig & Partial<GenericExoCacheConfig>): void {
    this.name = name;
    this.label = (config.name === name && config.label) || name;
    this.#isLogged = config.logEnabled;
    this.#readingRenews = /^(LRU|LIRS)$/i.test(config.strategy ?? config.implementation ?? '');
    this.#liveTime = Number(config.liveTime);
    this.#maxSize = Number(config.maxSize);
    this.#evict();
  }

  /** A miss is `undefined`. As in eXo, a null key reads as null. */
  get(key: CacheKey | undefined): V | undefined;
  get(key: CacheKey | null | undefined): V | null | undefined;
  get(key: CacheKey | null | undefined): V | null | undefined {
    if (key === null) return null;
    if (typeof key !== 'string' && typeof key !== 'number') return undefined;
    const entry = this.#readingRenews ? this.#entries.get(String(key)) : this.#entries.peek(String(key));
    if (!entry || this.#expire(entry)) {
      this.#counts.misses++;
      return undefined;
    }
    this.#counts.hits++;
    this.#notify('onGet', entry);
    return entry.value;
  }

  getCachedObjects(): V[] {
    return this.liveEntries().map(({ value }) => value);
  }

  getCacheSize(): number {
    return this.liveEntries().length;
  }

  getCacheHit(): number {
    return this.#counts.hits;
  }

  getCacheMiss(): number {
    return this.#counts.misses;
  }

  getMaxSize(): number {
    return this.#maxSize;
  }

  getLiveTime(): number {
    return this.#liveTime;
  }

  statistics(): CacheStatistics {
    const size = this.getCacheSize();
    const limits = { enabled: this.#isEnabled, maxSize: this.#maxSize, liveTime: this.#liveTime };
    return { name: this.name, label: this.label, size, ...limits, ...this.#counts };
  }

  resetStatistics(): void {
    this.#counts = noCounts();
  }

  /** Evicts at once what no longer fits. Negative: no limit. */
  setMaxSize(maxSize: number): void {
    this.#maxSize = wholeNumber('maxSize', maxSize);
    this.#evict();
  }

  /** Applies to the entries that are already there too. Negative: for ever. */
  setLiveTime(seconds: number): void {
    this.#liveTime = wholeNumber('liveTime', seconds);
  }

  /** A disabled cache is empty and stores nothing. */
  setEnabled(enabled: boolean): void {
    this.#isEnabled = enabled;
    if (!enabled) this.dropAll();
  }

  addCacheListener(listener: CacheListener<V>): void {
    this.#listeners = [...this.#listeners, listener];
  }

  removeCacheListener(listener: CacheListener<V>): void {
    this.#listeners = this.#listeners.filter((other) => other !== listener);
  }

  /** Oldest first. */
  protected liveEntries(): Entry<V>[] {
    return [...this.#entries.values()].reverse().filter((entry) => !this.#expire(entry));
  }

  protected store(key: CacheKey, value: V): void {
    if (!this.#isEnabled || this.#liveTime === 0 || this.#maxSize === 0) return;
    const entry = { key, value, storedAt: this.clock.millis() };
    this.#entries.set(String(key), entry);
    this.#evict();
    this.#notify('onPut', entry);
  }

  protected drop(key: CacheKey): V | undefined {
    const entry = this.#entries.peek(String(key));
    if (!entry || this.#expire(entry)) return undefined;
    this.#entries.delete(String(key));
    this.#notify('onRemove', entry);
    return entry.value;
  }

  protected dropAll(): void {
    this.#entries.clear();
    this.#notify('onClearCache');
  }

  /** Drops the entry if it is too old, and says whether it did. */
  #expire(entry: Entry<V>): boolean {
    if (this.#liveTime < 0 || this.clock.millis() - entry.storedAt < this.#liveTime * 1000) return false;
    this.#entries.delete(String(entry.key));
    this.#counts.expirations++;
    this.#notify('onExpire', entry);
    return true;
  }

  #evict(): void {
    while (this.#maxSize >= 0 && this.#entries.size > this.#maxSize) {
      this.#counts.evictions++;
      this.#notify('onExpire', this.#entries.pop());
    }
  }

  #notify(callback: keyof CacheListener, entry?: Entry<V>): void {
    if (this.#isLogged) this.logger.info(`${this.name}: ${callback}`, { key: entry?.key });
    for (const listener of this.#listeners) {
      const call = async (): Promise<unknown> =>
        await (callback === 'onClearCache'
          ? listener.onClearCache?.(this)
          : listener[callback]?.(this, entry!.key, entry!.value));
      call().catch((err: unknown) => this.logger.error(`A listener of the cache ${this.name} failed.`, { err }));
    }
  }
}

function wholeNumber(name: string, value: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw new IllegalArgumentException(`${name} must be a whole number; -1 is no limit.`);
}
