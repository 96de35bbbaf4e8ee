export { CacheCluster, type Invalidation } from './cache-cluster.js';
export { ExoCacheConfig, ExoCacheConfigPlugin, GenericExoCacheConfig } from './cache-config.js';
export type { CacheKey, CacheListener, CacheListenerContext } from './cache-listener.js';
export { CacheService } from './cache-service.js';
export { ExoCacheFactory } from './exo-cache-factory.js';
export { ExoCache, type CachedObjectSelector } from './exo-cache.js';
export type { CacheStatistics } from './local-cache.js';
