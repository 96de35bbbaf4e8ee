import type { Location, Problem } from 'mortise';
import type { Endpoint, ResourceDescriptor } from '../declare/endpoint.js';

/** A resource, and where it was declared unless it was bound by code. */
export interface Claimant {
  readonly descriptor: ResourceDescriptor;
  readonly location?: Location;
}

interface Claim {
  readonly claimant: Claimant;
  readonly endpoint: Endpoint;
}

/** The paths that are taken. Both `mortise check` and the binder ask here, so they cannot disagree. */
export class RouteClaims {
  readonly #roots = new Map<string, Claimant>();
  readonly #routes = new Map<string, Claim>();
  readonly #legacyRoutes: Claim[] = [];

  /** Takes the resource's paths, or takes none and returns its conflicts. */
  claim(claimant: Claimant): Problem[] {
    const { root, endpoints } = claimant.descriptor;
    const rootOwner = root && this.#roots.get(root.pattern);
    if (rootOwner) {
      const message = `${named(claimant)} has the same path, ${root.text}, as ${named(rootOwner)}.`;
      return [conflict(message, 'Give one of the classes another @Path, or put whole paths on its methods instead.')];
    }

    const own = new Map<string, Claim>();
    const conflicts = endpoints.flatMap((endpoint) => {
      const key = keyOf(endpoint);
      // The pre-2.0 framework does not compare the methods of one class.
      const sibling = endpoint.traits.isLegacy ? undefined : own.get(key);
      const other = sibling ?? this.#routes.get(key) ?? this.#overlapping(endpoint);
      own.set(key, { claimant, endpoint });
      if (!other) return [];
      const message = `${described({ claimant, endpoint })} could match the same request as ${described(other)}.`;
      return conflict(message, 'Change the path or the verb of one of them.');
    });
    if (conflicts.length > 0) return conflicts;

    if (root) this.#roots.set(root.pattern, claimant);
    for (const [key, claim] of own) this.#routes.set(key, claim);
    this.#legacyRoutes.push(...[...own.values()].filter(({ endpoint }) => endpoint.traits.isLegacy));
    return [];
  }

  /** In JAX-RS precedence settles an overlap. The pre-2.0 framework has none, and refuses it. */
  #overlapping({ traits, info, template }: Endpoint): Claim | undefined {
    if (!traits.isLegacy) return undefined;
    return this.#legacyRoutes.find(
      ({ endpoint: other }) =>
        other.info.method === info.method && other.info.page === info.page && other.template.overlaps(template),
    );
  }
}

function keyOf({ info, template, query }: Endpoint): string {
  const types = [info.consumes, info.produces].map((list) => list.toSorted().join() || '*/*');
  return [info.page, info.method, template.pattern, query, ...types].join(' ');
}

function named({ descriptor, location }: Claimant, member = ''): string {
  return `${descriptor.name}${member} (${location ? `${location.file}:${location.line}` : 'bound at run time'})`;
}

function described({ claimant, endpoint: { info } }: Claim): string {
  return `${info.method} ${info.path} of ${named(claimant, `.${info.handler}`)}`;
}

function conflict(message: string, hint: string): Problem {
  return { code: 'route-conflict', message, hint };
}
