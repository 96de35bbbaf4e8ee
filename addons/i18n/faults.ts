import { DiagnosticsError, type CheckContext } from 'mortise';

/** Where a reader reports what is wrong with its file. */
export type Faults = Pick<CheckContext, 'error' | 'warning'>;

/** For reading again, at run time, what `check` has already reported on. */
export const IGNORE_FAULTS: Faults = { error: () => {}, warning: () => {} };

/** The result of one of the kernel's readers, or `undefined` after reporting why there is none. */
export function reported<T>(faults: Faults, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof DiagnosticsError)) throw error;
    error.diagnostics.forEach((diagnostic) => faults[diagnostic.severity](diagnostic, diagnostic));
    return undefined;
  }
}
