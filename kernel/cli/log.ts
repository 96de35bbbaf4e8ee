import type { Logger as Pino } from 'pino';
import { SetupError } from '../diagnostics/errors.js';
import { isSecretName, MASK, maskAddresses } from '../diagnostics/secrets.js';
import { requireDependency } from '../installation.js';
import type { LogFields, LogLevel, LogSink } from '../services/logger.js';

const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];
const DEEPEST_FIELD = 5;

/** pino on standard error: readable on a terminal, JSON otherwise. It is loaded with the first line. */
export class Log implements LogSink {
  #threshold: number;
  #pino: Pino | undefined;

  constructor(level: LogLevel) {
    this.#threshold = LEVELS.indexOf(level);
  }

  setLevel(level: string | undefined): void {
    if (!level) return;
    this.#threshold = LEVELS.indexOf(level.toLowerCase());
    if (this.#threshold < 0) throw new SetupError(`mortise.log.level must be one of: ${LEVELS.join(', ')}.`);
  }

  debug = (fields: LogFields, message: string): void => this.#write('debug', fields, message);
  info = (fields: LogFields, message: string): void => this.#write('info', fields, message);
  warn = (fields: LogFields, message: string): void => this.#write('warn', fields, message);
  error = (fields: LogFields, message: string): void => this.#write('error', fields, message);

  #write(level: LogLevel, fields: LogFields, message: string): void {
    if (LEVELS.indexOf(level) < this.#threshold) return;
    (this.#pino ??= createPino())[level](masked(fields, DEEPEST_FIELD), maskAddresses(String(message)));
  }
}

function createPino(): Pino {
  const pino = requireDependency('pino') as typeof import('pino');
  const options = { level: 'debug', serializers: { err: (error: unknown) => error } };
  if (!process.stderr.isTTY) return pino(options, process.stderr);
  const pretty = requireDependency('pino-pretty') as typeof import('pino-pretty');
  return pino(options, pretty({ destination: 2, sync: true, ignore: 'pid,hostname', translateTime: 'SYS:HH:MM:ss' }));
}

function masked(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return maskAddresses(value);
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (depth === 0) return '…';
  if (Array.isArray(value)) return value.map((item) => masked(item, depth - 1));
  if (value instanceof Error) {
    // Not its other members: a failed query carries its parameters.
    const { name, message, stack, cause, code } = value as NodeJS.ErrnoException;
    return masked({ type: name, message, code, stack, cause }, depth);
  }
  const entries = Object.entries(value).map(([name, inner]) => [
    name,
    name !== 'key' && isSecretName(name) ? MASK : masked(inner, depth - 1),
  ]);
  return Object.fromEntries(entries);
}
