import { component } from 'mortise';

export interface Invalidation {
  readonly region: string;
  /** Absent: the whole region. */
  readonly key?: string;
}

/** How caches tell other servers that their copy is out of date. Values never travel. */
@component('mortise.cache.CacheCluster')
export abstract class CacheCluster {
  /** Tells the same portal on the other servers; inside a transaction, only when that commits. */
  abstract publish(invalidation: Invalidation): void | Promise<void>;

  /** `receive` is called with nothing when messages may have been missed. Returns what ends the subscription. */
  abstract subscribe(receive: (invalidation?: Invalidation) => void): () => void;
}
