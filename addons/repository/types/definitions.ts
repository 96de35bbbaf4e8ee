import type { Location } from 'mortise';
import type { PropertyType } from '../model/values.js';

/** The name of a definition that takes any name. */
export const ANY_NAME = '*';

interface ItemDefinition {
  readonly name: string;
  readonly mandatory?: boolean;
  readonly autoCreated?: boolean;
  /** Only system sessions write it. */
  readonly protected?: boolean;
}

export interface PropertyDefinition extends ItemDefinition {
  /** Absent: any type. */
  readonly type?: PropertyType;
  readonly multiple?: boolean;
  /** Left out of versions, and left alone when one is restored. */
  readonly unversioned?: boolean;
  /** A value must meet one of them. */
  readonly constraints?: readonly string[];
  readonly defaults?: readonly string[];
}

export interface ChildDefinition extends ItemDefinition {
  readonly defaultType?: string;
  /** A child must be of all these types. */
  readonly requiredTypes?: readonly string[];
}

export interface NodeType {
  readonly name: string;
  readonly isMixin: boolean;
  readonly supertypes: readonly string[];
  readonly properties: readonly PropertyDefinition[];
  readonly children: readonly ChildDefinition[];
}

/** A type from a file, with the place where it first names each other type, and its own under its name. */
export interface DeclaredType {
  readonly type: NodeType;
  readonly places: ReadonlyMap<string, Location>;
}
