import type { Home } from '../config/read-home.js';
import { DiagnosticsError, messageOf } from '../diagnostics/errors.js';
import type { Report } from '../diagnostics/report.js';
import { buildParams, withoutConstructor } from '../params/build-params.js';
import { Properties } from '../services/properties.js';
import { described } from '../types/self-description.js';
import type { TypeRegistry } from '../types/type-registry.js';
import type { CheckContext, Declared } from './check-context.js';
import { isPlugin, type ContainerPlan, type Planned, type Step } from './plan.js';

/** Calls `static check` for each sound declaration of a class that has one. */
export async function runChecks(
  container: ContainerPlan,
  home: Home,
  registry: TypeRegistry,
  report: Report,
): Promise<void> {
  const views = new Map<Planned, Declared>();
  const viewsOf = (steps: readonly Step[]): Declared[] => steps.filter(({ isSound }) => isSound).map(viewOf);
  const viewOf = (step: Step): Declared =>
    views.get(step) ?? views.set(step, declare(step, registry, viewsOf)).get(step)!;
  let components: Declared[] | undefined;

  for (const component of container.components) {
    for (const step of [component, ...component.plugins]) {
      const type = described(step.type);
      if (typeof type.check !== 'function' || !step.isSound) continue;
      const declared = viewOf(step);
      const context: CheckContext = {
        ...declared,
        containerName: container.name,
        get components() {
          return (components ??= viewsOf(container.components));
        },
        properties: new Properties(container.variables),
        resources: home.resources,
        classOf: (typeName) => registry.classOf(typeName, step.declaration.source.path),
        error: (problem, at = declared.location) => report.addAt('error', problem, at),
        warning: (problem, at = declared.location) => report.addAt('warning', problem, at),
      };
      try {
        await type.check(context);
      } catch (error) {
        const message = `The check of ${step.declaration.type} failed: ${messageOf(error)}`;
        if (error instanceof DiagnosticsError) error.diagnostics.forEach((diagnostic) => report.add(diagnostic));
        else report.error('code-failed', step.declaration, message, 'Correct its params, or its static check.');
      }
    }
  }
}

/** A check may list every component, so what is costly about each is made only when it is read. */
function declare(step: Step, registry: TypeRegistry, viewsOf: (steps: readonly Step[]) => Declared[]): Declared {
  const { name, type, params, declaration } = step;
  let built: Declared['params'] | undefined;
  return {
    name,
    type,
    setMethod: isPlugin(step) ? step.declaration.setMethod : undefined,
    get params() {
      return (built ??= buildParams(params, declaration, registry, withoutConstructor));
    },
    get location() {
      return declaration.source.locate(declaration.at);
    },
    get plugins() {
      return isPlugin(step) ? [] : viewsOf(step.plugins);
    },
  };
}
