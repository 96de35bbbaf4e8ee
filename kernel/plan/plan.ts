import type { ComponentDeclaration, Declaration, Param, PluginDeclaration } from '../config/declarations.js';
import type { Home } from '../config/read-home.js';
import type { Place } from '../config/source.js';
import type { Variables } from '../config/variables.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Resources } from '../services/resources.js';
import type { Class } from '../types/component.js';
import type { DependencyMode } from '../types/dependency.js';
import type { TypeRegistry } from '../types/type-registry.js';
import type { ComponentIndex } from './component-index.js';

/** What to pass for one parameter of a constructor: one of the kernel's own services, or components. */
export type Argument =
  | { readonly mode: DependencyMode; readonly service: Class }
  | { readonly mode: DependencyMode; readonly components: readonly PlannedComponent[] }
  | undefined;

/** A declaration whose class was found. */
export interface Planned<D extends Declaration = Declaration> {
  readonly declaration: D;
  /** A component's key, a plugin's name, or else the type. */
  readonly name: string;
  readonly type: Class;
  /** Those written, and those that global properties supply. */
  readonly params: readonly Param[];
  /** No error was found in the declaration or its params. */
  readonly isSound: boolean;
  args: readonly Argument[];
}

export interface PlannedComponent extends Planned<ComponentDeclaration> {
  readonly container: string;
  /** The class that its key names, if it names one. */
  readonly keyType?: Class;
  /** Earlier declarations of the key, in load order. */
  readonly overrides: readonly ComponentDeclaration[];
  /** In attach order. */
  plugins: PlannedPlugin[];
  readonly replacement?: object;
}

export interface PlannedPlugin extends Planned<PluginDeclaration> {
  readonly target: PlannedComponent;
}

export interface ComponentLifecyclePlugin extends Planned {
  readonly components: readonly PlannedComponent[];
}

export type Step = PlannedComponent | PlannedPlugin;

export interface ContainerPlan {
  readonly name: string;
  readonly variables: Variables;
  readonly resources: Resources;
  readonly index: ComponentIndex;
  /** In start order. */
  readonly components: readonly PlannedComponent[];
  /** Each component to build and each plugin to attach, in order. They are started in this order too. */
  readonly steps: readonly Step[];
  readonly containerLifecyclePlugins: readonly Planned[];
  readonly componentLifecyclePlugins: readonly ComponentLifecyclePlugin[];
}

/** A class or target that a declaration was left out for. */
export interface Omission {
  readonly kind: 'class' | 'target';
  readonly name: string;
  readonly place: Place;
}

/** What `start` runs, and what `check`, `explain` and `graph` read. With an error among its diagnostics it cannot run. */
export interface Plan {
  readonly home: Home;
  readonly registry: TypeRegistry;
  readonly root: ContainerPlan;
  /** The default portal first. */
  readonly portals: readonly ContainerPlan[];
  readonly omissions: readonly Omission[];
  readonly diagnostics: readonly Diagnostic[];
}

export const isPlugin = (planned: Planned): planned is PlannedPlugin => 'target' in planned;

/** The components that must be built before something is. */
export function prerequisitesOf({ args }: Planned): PlannedComponent[] {
  const found: PlannedComponent[] = [];
  for (const arg of args) if (arg && 'components' in arg && arg.mode !== 'lazy') found.push(...arg.components);
  return found;
}

/** Every declaration of a container: its lifecycle plugins, and each component followed by its plugins. */
export function partsOf(container: ContainerPlan): Planned[] {
  const parts: Planned[] = [...container.containerLifecyclePlugins, ...container.componentLifecyclePlugins];
  for (const component of container.components) {
    parts.push(component);
    for (const plugin of component.plugins) parts.push(plugin);
  }
  return parts;
}
