import type { Ref } from '../model/node.js';

export const DEFAULT_LIMIT = 100;
export const MAX_LIMIT = 1000;

export const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='] as const;

export type Literal = string | number | boolean | Date;
export type Comparison = (typeof COMPARISONS)[number];

/** A test of a property with several values holds when one of them passes it. */
export type Condition =
  | { readonly property: string; readonly op: Comparison; readonly value: Literal }
  /** `like` takes SQL's `%` and `_`; `contains` ignores case and accents. */
  | { readonly property: string; readonly op: 'like' | 'contains'; readonly value: string }
  | { readonly property: string; readonly op: 'in'; readonly values: readonly Literal[] }
  | { readonly property: string; readonly op: 'exists' }
  | { readonly and: readonly Condition[] }
  | { readonly or: readonly Condition[] }
  | { readonly not: Condition };

export interface Order {
  readonly property: string;
  readonly descending?: boolean;
}

export interface Query {
  /** Primary types or mixins; their subtypes match too. */
  readonly type?: string | readonly string[];
  readonly parent?: Ref;
  /** At any depth. */
  readonly under?: Ref;
  /** Neither folders nor the parts of a document. */
  readonly documents?: boolean;
  readonly where?: Condition;
  /** Nodes that lack the property come last. */
  readonly orderBy?: readonly Order[];
}

export interface PageOptions {
  /** Absent: that of `parent` or `under`, else all. */
  readonly workspace?: string;
  readonly offset?: number;
  readonly limit?: number;
}
