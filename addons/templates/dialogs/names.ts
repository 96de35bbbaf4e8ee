import { posix } from 'node:path';
import type { Posted } from './read-posted.js';

const MAX_STEM = 100;

/** Names for a new document, the best first: after its file, its title or else its type. */
export function* namesFor({ fileName, properties, type }: Posted): Generator<string, never> {
  const { name, ext } = posix.parse(admissible(fileName ?? ''));
  const stem =
    cut(name).replace(/^\.+$/, '') ||
    slugOf(properties?.['exo:title']) ||
    slugOf(type?.split(':').at(-1)) ||
    'document';
  yield stem + ext;
  for (let number = 2; ; number++) yield `${stem}-${number}${ext}`;
}

/** Browsers save downloads as `report [1].pdf`, which no node can be called. */
const admissible = (name: string): string =>
  name
    .replaceAll('[', '(')
    .replaceAll(']', ')')
    .replace(/[/*|\p{Cc}]/gu, '-')
    .trim();

const cut = (text: string): string => [...text].slice(0, MAX_STEM).join('');

function slugOf(text: unknown): string | undefined {
  if (typeof text !== 'string') return undefined;
  return cut(text.toLowerCase())
    .match(/[\p{L}\p{M}\p{N}]+/gu)
    ?.join('-');
}
