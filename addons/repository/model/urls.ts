import type { Node } from './node.js';
import { namesOf } from './paths.js';

/** How a route names a node: `workspace/path`, each name escaped. */
export const urlPathOf = (node: Node): string =>
  [node.workspace, ...namesOf(node.path)].map(encodeURIComponent).join('/');

/** The node that a route's path stands for: an id, or `workspace/path`. */
export function refOfUrlPath(text: string): string {
  const [first = '', ...names] = namesOf(text);
  return names.length === 0 && /^[0-9a-f]{32}$/.test(first) ? first : `${first}:/${names.join('/')}`;
}
