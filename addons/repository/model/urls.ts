import type { Mode } from '../session/finder.js';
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

/** Where the bytes of an `nt:file` are served. `rest` is the portal's REST root. */
export const fileUrlOf = (file: Node, mode: Mode, rest = '/rest'): string =>
  `${rest}/v1/repository/files/${urlPathOf(file)}?mode=${mode}`;
