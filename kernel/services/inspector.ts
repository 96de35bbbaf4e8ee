import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { explain, findComponent, summarise, type ComponentSummary, type Explanation } from '../inspect/explain.js';
import { graphOf, type Graph } from '../inspect/graph.js';
import type { Timeline, TimelineEntry } from '../inspect/timeline.js';
import type { Plan } from '../plan/plan.js';
import { component, type Key } from '../types/component.js';

export interface Reload {
  readonly at: Date;
  readonly succeeded: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

/** @internal What the kernel keeps up to date for its inspector. */
export interface Inspected {
  plan: Plan;
  timeline: Timeline;
  lastReload?: Reload;
}

/** The kernel's configuration as plain data, with secrets masked. It works before the start too. */
@component('mortise.Inspector')
export class Inspector {
  readonly #state: Inspected;

  /** @internal */
  constructor(state: Inspected) {
    this.#state = state;
  }

  /** Root's and then each portal's, in start order. */
  components(): ComponentSummary[] {
    const { root, portals } = this.#state.plan;
    return [root, ...portals].flatMap(({ components }) => components.map(summarise));
  }

  /** Takes a key, a type, or the last part of one. Without a container's name it looks in the portal and then root. */
  explain(key: Key, container?: string): Explanation | undefined {
    const found = findComponent(this.#state.plan, key, container);
    return found && explain(this.#state.plan, found);
  }

  /** The whole graph, or what lies within `depth` steps of one component. It is empty for an unknown key. */
  graph(key?: Key, depth = 1): Graph {
    const { plan } = this.#state;
    const centre = key === undefined ? undefined : findComponent(plan, key);
    return key !== undefined && !centre ? { nodes: [], edges: [] } : graphOf(plan, centre, depth);
  }

  /** Of the boot, or of the last reload. */
  timeline(): readonly TimelineEntry[] {
    return this.#state.timeline.entries;
  }

  warnings(): readonly Diagnostic[] {
    return this.#state.plan.diagnostics;
  }

  lastReload(): Reload | undefined {
    return this.#state.lastReload;
  }
}
