import type { Diagnostic } from './diagnostic.js';
import { formatDiagnostic } from './format.js';

/** A fault of the configuration, or of a start or stop, with everything that was found. */
export class DiagnosticsError extends Error {
  override readonly name = 'DiagnosticsError';

  constructor(
    readonly diagnostics: readonly Diagnostic[],
    options?: ErrorOptions,
  ) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    super(errors.map((error) => formatDiagnostic(error)).join('\n\n'), options);
  }
}

/**
 * Something that the operator must put right on the machine, such as a taken port. Thrown from a `start()` or a
 * command, its message is all that is printed, so it says what is wrong and what to do in one line.
 */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

export function messageOf(error: unknown): string {
  // Not instanceof: an error may come from another realm.
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' && message !== '' ? message : String(error);
}
