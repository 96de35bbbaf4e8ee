import type { Location, Problem } from '../diagnostics/diagnostic.js';
import type { InitParams } from '../params/init-params.js';
import type { Properties } from '../services/properties.js';
import type { Resources } from '../services/resources.js';
import type { Class } from '../types/component.js';

/** A component or plugin as it was declared. */
export interface Declared {
  /** A component's key, or a plugin's name. */
  readonly name: string;
  readonly type: Class;
  /** Its objects have their class's prototype and the fields of the XML, but no constructor has run. */
  readonly params: InitParams;
  readonly location: Location;
  /** A component's plugins, in attach order. */
  readonly plugins: readonly Declared[];
  /** A plugin's set-method. */
  readonly setMethod?: string;
}

/**
 * What a class's `static check(context)` receives, once for each of its declarations whose params are sound.
 * It is for faults that no single param shows, and may be async. Nothing has been constructed.
 */
export interface CheckContext extends Declared {
  readonly containerName: string;
  /** The components of the same container, in start order. */
  readonly components: readonly Declared[];
  /** For a declaration in root, each portal with its components. In a portal it is empty. */
  readonly portals: readonly { readonly name: string; readonly components: readonly Declared[] }[];
  readonly properties: Properties;
  readonly resources: Resources;
  classOf(typeName: string): Class | undefined;
  /** Reports what would keep `Container.create` from building this class here, such as a missing dependency. */
  checkCreation(type: Class, at?: Location): void;
  /** The place defaults to the declaration. */
  error(problem: Problem, at?: Location): void;
  warning(problem: Problem, at?: Location): void;
}
