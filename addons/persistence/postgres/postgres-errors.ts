import pg from 'pg';
import { messageOf, SetupError } from 'mortise';
import { codeOf, portableError, type RefusalKind } from '../errors.js';

/** By SQLSTATE. */
const REFUSALS: readonly (readonly [RegExp, RefusalKind])[] = [
  [/^23505/, 'duplicate'],
  [/^23503/, 'reference'],
  [/^(22P02|22003|23514)/, 'badValue'],
  [/^54000/, 'tooLarge'],
  [/^(53100|58030)/, 'diskFull'],
  [/^55P03/, 'busy'],
  // The last is a standby, which a primary may have become.
  [/^(08(?!P01)|28|3D000|53300|57P|25P03|25006)/, 'down'],
];

export function fromPostgres(error: unknown, sql: string): Error {
  // What the server did not say itself comes from the socket.
  if (!(error instanceof pg.DatabaseError)) return portableError('down', error, sql);
  // It quotes whole rows, password hashes included, and errors are logged.
  error.detail = undefined;
  return portableError(REFUSALS.find(([code]) => code.test(codeOf(error)))?.[1], error, sql);
}

export function cannotConnect(place: string, error: unknown): SetupError {
  const code = codeOf(error);
  // A host with several addresses gives an error without a message.
  const cause = error instanceof Object && 'errors' in error ? code : messageOf(error);
  const remedy =
    code === '3D000'
      ? 'Create the database, or correct property mortise.database.url.'
      : code.startsWith('28') || cause.includes('password')
        ? 'Check the user and password in property mortise.database.url.'
        : 'Start PostgreSQL, or correct property mortise.database.url.';
  return new SetupError(`Cannot connect to ${place} (${cause}). ${remedy}`);
}
