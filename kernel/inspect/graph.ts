import { isPlugin, type Plan, type PlannedComponent, type Step } from '../plan/plan.js';
import type { DependencyMode } from '../types/dependency.js';
import { needsOf, stepsOf } from './explain.js';

export interface GraphNode {
  readonly id: string;
  readonly kind: 'component' | 'plugin';
  /** A component's key, or a plugin's name. */
  readonly name: string;
  readonly type: string;
  readonly container: string;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  /** How `from` needs `to`, or `plugin` when it is attached to it. */
  readonly kind: DependencyMode | 'plugin';
  readonly setMethod?: string;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

export function graphOf(plan: Plan, centre?: PlannedComponent, depth = 1): Graph {
  const ids = new Map(stepsOf(plan).map((step, index) => [step, `n${index}`]));
  const nodes = [...ids].map(([step, id]) => toNode(step, id));
  const edges = [...ids].flatMap(([step, from]): GraphEdge[] => [
    ...needsOf(step).map(({ component, mode }) => ({ from, to: ids.get(component)!, kind: mode })),
    ...(isPlugin(step)
      ? [{ from, to: ids.get(step.target)!, kind: 'plugin' as const, setMethod: step.declaration.setMethod }]
      : []),
  ]);
  if (!centre) return { nodes, edges };

  const near = new Set([ids.get(centre)!]);
  for (let steps = 0, size = 0; steps < depth && near.size > size; steps++) {
    size = near.size;
    const touching = edges.filter(({ from, to }) => near.has(from) || near.has(to));
    touching.forEach(({ from, to }) => near.add(from).add(to));
  }
  return {
    nodes: nodes.filter(({ id }) => near.has(id)),
    edges: edges.filter(({ from, to }) => near.has(from) && near.has(to)),
  };
}

function toNode(step: Step, id: string): GraphNode {
  const { container } = isPlugin(step) ? step.target : step;
  return { id, kind: isPlugin(step) ? 'plugin' : 'component', name: step.name, type: step.declaration.type, container };
}
