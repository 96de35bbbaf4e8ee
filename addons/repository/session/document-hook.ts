import type { Node } from '../model/node.js';
import type { Session } from './session.js';

export interface CreateOptions {
  /** The site that the creator is browsing. */
  readonly site?: string;
}

export interface Origin extends CreateOptions {
  /** Set when a system session imported it. `publish` asks for it to be live whatever state the file gives it. */
  readonly deployment?: { readonly publish: boolean };
}

/** Takes part in the changes of documents, inside their transaction. Throwing refuses the change. */
export abstract class DocumentHook {
  abstract created(session: Session, document: Node, origin: Origin): Promise<void>;

  /** The document or one of its parts has changed. */
  abstract edited(session: Session, document: Node): Promise<void>;
}
