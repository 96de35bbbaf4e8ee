import type { Location } from 'mortise';
import { IllegalArgumentException, type RefusalOptions } from 'mortise/addons/commons';
import type { Permissions } from './permissions.js';
import type { PropertyType, Value } from './values.js';

/** Values that come with their type, from a file or from another node. */
export class TypedValues {
  constructor(
    readonly type: PropertyType,
    readonly values: readonly unknown[],
    readonly isMultiple: boolean,
    readonly at?: Location,
  ) {}
}

type Given = Value | Uint8Array;

/** Text is converted to the type that the definition asks for. `null` removes a property. */
export type GivenProperties = Readonly<Record<string, Given | readonly Given[] | TypedValues | null | undefined>>;

export interface NewNode {
  readonly name: string;
  /** Absent: the default that the parent's type names. */
  readonly type?: string;
  readonly mixins?: readonly string[];
  readonly properties?: GivenProperties;
  readonly children?: readonly NewNode[];
  /** Absent: those of the parent. */
  readonly permissions?: Permissions;
  /** @internal Where a file declares it. */
  readonly at?: Location;
  /** @internal Where a file gives its permissions. */
  readonly permissionsAt?: Location;
  /** @internal The id that references to it use, in a tree that is imported or copied. */
  readonly formerId?: string;
}

export interface NodeChanges {
  readonly properties?: GivenProperties;
  readonly addMixins?: readonly string[];
  readonly removeMixins?: readonly string[];
  /** Each is created, or updated if there is a child of that name. */
  readonly children?: readonly NewNode[];
  /** The revision that the caller saw. If the node has changed since, nothing is saved. */
  readonly revision?: number;
}

/** An `nt:file` that holds these bytes. */
export function fileNode(name: string, data: Uint8Array | string, mimeType: string): NewNode {
  // When they replace other bytes, the encoding of those must go.
  const properties = { 'jcr:data': data, 'jcr:mimeType': mimeType, 'jcr:encoding': null };
  return { name, type: 'nt:file', children: [{ name: 'jcr:content', properties }] };
}

/** Makes the refusal of something that is being written, at its place. */
export type Refuse = (reason: string, label?: RefusalOptions['label']) => Error;

/** A node breaks its type, or a file does not describe nodes. */
export class InvalidNodeException extends IllegalArgumentException {
  readonly details: { path?: string; property?: string; line?: number };

  constructor(
    /** The message without its place. */
    readonly reason: string,
    readonly place: { path?: string; property?: string; at?: Location },
    label?: RefusalOptions['label'],
  ) {
    const { path, property, at } = place;
    super([at && `${at.file}:${at.line}`, path, reason].filter(Boolean).join(': '), { code: 'invalid-node', label });
    this.details = { path, property, line: at?.line };
  }
}
