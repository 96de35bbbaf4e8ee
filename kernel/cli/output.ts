import { join, sep } from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { DiagnosticsError, messageOf, SetupError } from '../diagnostics/errors.js';
import { formatDiagnostic, shortPath } from '../diagnostics/format.js';
import { maskAddresses } from '../diagnostics/secrets.js';
import { PACKAGE_FOLDER } from '../installation.js';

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
  // Only the frames: the message is out already, with its secrets masked.
  const frames = (cause instanceof Error && cause.stack?.match(/^ +at .*/gm)) || [];
  if (cause instanceof SetupError) printError(cause.message);
  else if (error instanceof DiagnosticsError) printDiagnostics(withThrowSite(error.diagnostics, frames));
  else printError(maskAddresses(messageOf(error)));
  if (showsStack && frames.length > 0) printError(frames.join('\n'));
}

/** The frames are those of the first failure. The command has Node map them to the source, which a library cannot. */
function withThrowSite(diagnostics: readonly Diagnostic[], frames: readonly string[]): readonly Diagnostic[] {
  const [first, ...others] = diagnostics;
  const site = frames
    .flatMap((frame) => /(?:file:\/\/|\(|at )((?:\/|\w:\\).*:\d+:\d+)/.exec(frame)?.[1] ?? [])
    .find((place) => !place.startsWith(join(PACKAGE_FOLDER, 'dist')) && !place.includes(`${sep}node_modules${sep}`));
  if (site === undefined || (first?.code !== 'start-failed' && first?.code !== 'stop-failed')) return diagnostics;
  const hint = `It threw at ${shortPath(site, process.cwd())}. Correct that, or the params; --stack shows the callers.`;
  return [{ ...first, hint }, ...others];
}
