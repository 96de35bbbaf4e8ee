import type { Graph, GraphEdge, GraphNode } from 'mortise';

/** Some nodes, and those that they touch. */
export function around({ nodes, edges }: Graph, centres: readonly GraphNode[]): Graph {
  const ids = new Set(centres.map(({ id }) => id));
  const touching = edges.filter(({ from, to }) => ids.has(from) || ids.has(to));
  for (const { from, to } of touching) ids.add(from).add(to);
  return { nodes: nodes.filter(({ id }) => ids.has(id)), edges: touching };
}

/** The components that need one another, without plugins. */
export function componentsOf({ nodes, edges }: Graph): Graph {
  const components = nodes.filter(({ kind }) => kind === 'component');
  const ids = new Set(components.map(({ id }) => id));
  return { nodes: components, edges: edges.filter(({ from }) => ids.has(from)) };
}

/** Without the arrows that a longer way implies. Lazy ones may close a cycle, so they imply nothing. */
export function withoutShortcuts({ nodes, edges }: Graph): Graph {
  const isFirm = ({ kind }: GraphEdge): boolean => kind !== 'lazy';
  const targetsOf = (id: string): string[] =>
    edges.filter((edge) => edge.from === id && isFirm(edge)).map(({ to }) => to);
  const reaches = new Map<string, Set<string>>();
  const reachOf = (id: string): Set<string> => {
    const reach = reaches.get(id) ?? new Set(targetsOf(id).flatMap((target) => [target, ...reachOf(target)]));
    reaches.set(id, reach);
    return reach;
  };
  return { nodes, edges: edges.filter(({ from, to }) => !targetsOf(from).some((other) => reachOf(other).has(to))) };
}
