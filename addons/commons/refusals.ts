export interface RefusalOptions extends ErrorOptions {
  /** A more exact code than the class's own, for programs to tell refusals apart. */
  readonly code?: string;
  /** What a page shows in place of the message, in a language that has this label. */
  readonly label?: readonly [key: string, ...values: (string | number)[]];
}

/** A request that is turned down for a reason that the caller may read. */
export abstract class Refusal extends Error {
  readonly expose = true;
  readonly code: string;
  readonly label: RefusalOptions['label'];

  protected constructor(
    /** The HTTP status that stands for it. */
    readonly status: number,
    code: string,
    message: string,
    options?: RefusalOptions,
  ) {
    super(message, options);
    this.name = new.target.name;
    this.code = options?.code ?? code;
    this.label = options?.label;
  }
}

/** The input is wrong. */
export class IllegalArgumentException extends Refusal {
  constructor(message: string, options?: RefusalOptions) {
    super(400, 'illegal-argument', message, options);
  }
}

/** The caller lacks the right. */
export class IllegalAccessException extends Refusal {
  constructor(message: string, options?: RefusalOptions) {
    super(403, 'illegal-access', message, options);
  }
}

/** There is no such thing. */
export class ObjectNotFoundException extends Refusal {
  constructor(message: string, options?: RefusalOptions) {
    super(404, 'not-found', message, options);
  }
}

/** The name or identity is taken. */
export class ObjectAlreadyExistsException extends Refusal {
  constructor(message: string, options?: RefusalOptions) {
    super(409, 'already-exists', message, options);
  }
}

/** The present state does not allow it. */
export class ConflictException extends Refusal {
  constructor(message: string, options?: RefusalOptions) {
    super(409, 'conflict', message, options);
  }
}

/** The input is past a stated limit. */
export class LimitExceededException extends Refusal {
  constructor(message: string, options?: RefusalOptions) {
    super(413, 'limit-exceeded', message, options);
  }
}

/** It may work later. */
export class UnavailableException extends Refusal {
  constructor(message: string, options?: RefusalOptions) {
    super(503, 'unavailable', message, options);
  }
}
