/** A number and its text are one key. */
export type CacheKey = string | number;

export interface CacheListenerContext {
  readonly name: string;
}

export interface CacheListener<V = unknown> {
  onPut?(cache: CacheListenerContext, key: CacheKey, value: V): unknown;
  /** Hits only. */
  onGet?(cache: CacheListenerContext, key: CacheKey, value: V): unknown;
  onRemove?(cache: CacheListenerContext, key: CacheKey, value: V): unknown;
  /** The entry grew too old, or made room for another. */
  onExpire?(cache: CacheListenerContext, key: CacheKey, value: V): unknown;
  onClearCache?(cache: CacheListenerContext): unknown;
}
