import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { DiagnosticsError, messageOf, SetupError } from '../diagnostics/errors.js';
import { formatDiagnostic } from '../diagnostics/format.js';
import { maskAddresses } from '../diagnostics/secrets.js';

export const print = (text: string): void => void process.stdout.write(`${text}\n`);
export const printError = (text: string): void => void process.stderr.write(`${text}\n`);
export const printJson = (value: unknown): void => print(JSON.stringify(value, undefined, 2));

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

export function printDiagnostics(diagnostics: readonly Diagnostic[], write = printError): void {
  for (const diagnostic of diagnostics) write(`${formatDiagnostic(diagnostic, process.cwd())}\n`);
}

export function tally(diagnostics: readonly Diagnostic[]): string {
  const errors = diagnostics.filter(isError).length;
  return `${counted(errors, 'error')}, ${counted(diagnostics.length - errors, 'warning')}`;
}

/** For a command that can answer although the configuration could not run. */
export function noteErrors(diagnostics: readonly Diagnostic[]): void {
  printDiagnostics(diagnostics.filter(isError));
  if (diagnostics.some(isError)) process.exitCode = 1;
}

export function printFailure(error: unknown, showsStack = false): void {
  const cause = error instanceof DiagnosticsError ? error.cause : error;
  if (cause instanceof SetupError) printError(cause.message);
  else if (error instanceof DiagnosticsError) printDiagnostics(error.diagnostics);
  else printError(maskAddresses(messageOf(error)));
  // Only the frames: the message is out already, with its secrets masked.
  const frames = showsStack && cause instanceof Error ? cause.stack?.match(/^ +at .*/gm) : undefined;
  if (frames) printError(frames.join('\n'));
}
