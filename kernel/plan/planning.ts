import type { ContainerFiles } from '../config/read-home.js';
import type { Report } from '../diagnostics/report.js';
import type { TypeRegistry } from '../types/type-registry.js';
import type { ComponentIndex } from './component-index.js';
import type { Hints } from './hints.js';
import type { Omission } from './plan.js';

/** What each step of making a plan works with. */
export interface Planning {
  readonly registry: TypeRegistry;
  readonly hints: Hints;
  readonly report: Report;
  readonly skipUnknown: boolean;
  readonly omissions: Omission[];
  /** The source of the extensions' code, which has the fields that compiling erases. */
  readonly codeTexts: readonly string[];
}

/** A container whose components are known, and not yet wired or ordered. */
export interface Draft {
  readonly files: ContainerFiles;
  readonly index: ComponentIndex;
  /** The keys that were declared and are not there, with the reason as a hint. */
  readonly absent: ReadonlyMap<string, string>;
}
