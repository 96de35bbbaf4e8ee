import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const MS_IN = { us: 0.001, ms: 1, s: 1000 };

/** One run of 32 connections. Any failed request fails it. */
export async function wrk(url, seconds, { cookie, script = [] } = {}) {
  const [file, ...args] = script;
  const options = ['-t1', '-c32', `-d${seconds}s`, '--latency', '--timeout=10s'];
  if (cookie) options.push('-H', `Cookie: ${cookie}`);
  if (file) options.push('-s', file);
  const { stdout } = await promisify(execFile)('wrk', [...options, url, '--', ...args]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Requests failed:\n${stdout}`);
  const [, p99, unit] = /99%\s+([\d.]+)(\w+)/.exec(stdout);
  return { rate: Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)[1]), p99: p99 * MS_IN[unit] };
}
