import { DiagnosticsError, messageOf } from '../diagnostics/errors.js';
import { buildParams, withoutConstructor } from '../params/build-params.js';
import { Properties } from '../services/properties.js';
import { described } from '../types/self-description.js';
import type { TypeRegistry } from '../types/type-registry.js';
import type { CheckContext, Declared } from './check-context.js';
import { isPlugin, partsOf, type ContainerPlan, type Planned } from './plan.js';
import type { Planning } from './planning.js';
import type { Wiring } from './wire.js';

/** Calls `static check` for each sound declaration of a class that has one. */
export async function runChecks(
  container: ContainerPlan,
  portals: readonly ContainerPlan[],
  wiring: Wiring,
  { registry, report, hints }: Planning,
): Promise<void> {
  const views = new Map<Planned, Declared>();
  const viewsOf = (parts: readonly Planned[]): Declared[] => parts.filter(({ isSound }) => isSound).map(viewOf);
  const viewOf = (part: Planned): Declared =>
    views.get(part) ?? views.set(part, declare(part, registry, viewsOf)).get(part)!;
  let components: Declared[] | undefined;

  for (const part of partsOf(container)) {
    const type = described(part.type);
    if (typeof type.check !== 'function' || !part.isSound) continue;
    const declared = viewOf(part);
    const context: CheckContext = {
      ...declared,
      containerName: container.name,
      get components() {
        return (components ??= viewsOf(container.components));
      },
      get portals() {
        return portals.map(({ name, components }) => ({ name, components: viewsOf(components) }));
      },
      properties: new Properties(container.variables),
      resources: container.resources,
      classOf: (typeName) => registry.classOf(typeName, part.declaration.source.path),
      checkCreation(created, at) {
        for (const problem of wiring.problemsOfCreating(created, container.name)) context.error(problem, at);
      },
      error: (problem, at = declared.location) => report.addAt('error', problem, at),
      warning(problem, at = declared.location) {
        if (!hints.namesLostPlugin(problem.message)) report.addAt('warning', problem, at);
      },
    };
    try {
      await type.check(context);
    } catch (error) {
      const message = `The check of ${part.declaration.type} failed: ${messageOf(error)}`;
      if (error instanceof DiagnosticsError) error.diagnostics.forEach((diagnostic) => report.add(diagnostic));
      else report.error('code-failed', part.declaration, message, 'Correct its params, or its static check.');
    }
  }
}

/** A check may list every component, so what is costly about each is made only when it is read. */
function declare(part: Planned, registry: TypeRegistry, viewsOf: (parts: readonly Planned[]) => Declared[]): Declared {
  const { name, type, params, declaration } = part;
  let built: Declared['params'] | undefined;
  return {
    name,
    type,
    setMethod: isPlugin(part) ? part.declaration.setMethod : undefined,
    get params() {
      return (built ??= buildParams(params, declaration, registry, withoutConstructor));
    },
    get location() {
      return declaration.source.locate(declaration.at);
    },
    get plugins() {
      return 'plugins' in part ? viewsOf(part.plugins as Planned[]) : [];
    },
  };
}
