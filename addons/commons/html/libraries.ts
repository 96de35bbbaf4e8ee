import { createRequire } from 'node:module';

// Every application loads this addon and most boots see no HTML, so these are required at first use.
const require = createRequire(import.meta.url);

function once<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load());
}

export const xss = once(() => require('xss') as typeof import('xss'));
export const entities = once(() => require('entities/decode') as typeof import('entities/decode'));
