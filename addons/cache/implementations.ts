import type { Class, Container } from 'mortise';
import { ExoCache } from './exo-cache.js';

const STRATEGY = /^(FIFO|LIRS|LRU|NONE|UNORDERED)$/i;

/** The class that an `implementation` field asks for, or `undefined` if there is no such cache. */
export function cacheClassOf(
  implementation: string | undefined,
  types: Pick<Container, 'classOf'>,
): Class<ExoCache> | undefined {
  if (!implementation || STRATEGY.test(implementation)) return ExoCache;
  const type = types.classOf(implementation);
  return type === ExoCache || type?.prototype instanceof ExoCache ? (type as Class<ExoCache>) : undefined;
}
