import type { Content } from './content.js';
import { namesOf, parentPath } from './paths.js';
import { Binary, isDate, textOf, type Value } from './values.js';

/** A node, a node's id, `/path`, `workspace:/path` or `repository:workspace:/path`. */
export type Ref = Node | string;

export interface NodePage {
  readonly items: Node[];
  /** How many match that the session may read. */
  readonly size: number;
}

export interface NodeFacts {
  readonly id: string;
  readonly workspace: string;
  readonly path: string;
  readonly revision: number;
  /** The document that it is, or is a part of. A folder has none. */
  readonly documentId: string | null;
  readonly content: Content;
}

/** A node as it was when it was read. */
export class Node {
  readonly id: string;
  readonly name: string;
  readonly workspace: string;
  readonly path: string;
  readonly address: string;
  readonly primaryType: string;
  readonly mixins: readonly string[];
  /** Grows with every change; a document's also with changes to its parts. */
  readonly revision: number;
  readonly isFolder: boolean;
  /** The document that it is, or is a part of. */
  readonly documentId: string | undefined;
  readonly properties: Readonly<Record<string, Value | Value[]>>;
  /** Filled only in the result of `getTree` and `getVersion`. */
  readonly children: Node[] = [];
  readonly #content: Content;
  readonly #types: ReadonlySet<string>;

  /** @internal */
  constructor(facts: NodeFacts, repository: string, types: ReadonlySet<string>) {
    const { content } = facts;
    this.id = facts.id;
    this.name = namesOf(facts.path).at(-1) ?? '';
    this.workspace = facts.workspace;
    this.path = facts.path;
    this.address = `${repository}:${facts.workspace}:${facts.path}`;
    this.primaryType = content.primaryType;
    this.mixins = content.mixins;
    this.revision = facts.revision;
    this.isFolder = facts.documentId === null;
    this.documentId = facts.documentId ?? undefined;
    const values = Object.fromEntries([...content.properties].map(([name, { value }]) => [name, value]));
    this.properties = Object.setPrototypeOf(values, null) as typeof values;
    this.#content = content;
    this.#types = types;
  }

  /** @internal */
  get content(): Content {
    return this.#content;
  }

  get parentPath(): string {
    return parentPath(this.path);
  }

  get title(): string {
    return this.text('exo:title') || this.name;
  }

  /** True for its primary type, its mixins and all their supertypes. */
  isNodeType(name: string): boolean {
    return this.#types.has(name);
  }

  /** A property as text, several values joined by commas; empty if it is absent or binary. */
  text(property: string): string {
    const values = [this.properties[property] ?? []].flat();
    return values.flatMap((value) => (value instanceof Binary ? [] : textOf(value))).join(', ');
  }

  date(property: string): Date | undefined {
    const value = this.properties[property];
    return isDate(value) ? value : undefined;
  }

  /** The node at a relative path, in a tree. */
  child(path: string): Node | undefined {
    const step = (node: Node | undefined, name: string): Node | undefined =>
      node?.children.find((child) => child.name === name);
    return namesOf(path).reduce(step, this);
  }

  /** What the routes answer with. */
  toJSON(): object {
    const { id, name, title, workspace, path, address, primaryType, mixins, revision, isFolder, documentId } = this;
    const facts = { id, name, title, workspace, path, address, primaryType, mixins, revision, isFolder, documentId };
    const children = this.children.length > 0 ? this.children : undefined;
    return { ...facts, properties: { ...this.properties }, children };
  }
}
