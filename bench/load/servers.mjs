import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

// Loading extra certificates would add the same delay to every boot, and so flatter the ratio.
const { NODE_EXTRA_CA_CERTS, ...env } = { ...process.env, NODE_ENV: 'production' };
const running = new Set();

/** Runs a Node program until it prints `ready at URL`. `ms` is how long that took. */
async function start(args) {
  const began = performance.now();
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  const stop = () => (running.delete(stop), child.kill(), closed);
  running.add(stop);

  let output = '';
  child.stderr.on('data', (text) => (output += text));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => {
      const [, url] = /ready at (\S+)\n/.exec((output += text)) ?? [];
      if (url) resolve(url);
    });
    closed.then(() => reject(new Error(`${args[0]} ended before it was ready:\n${output}`)));
  });

  const kibOf = (field) => new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1];
  const memory = () => ({ mib: kibOf('VmRSS') / 1024, peakMib: kibOf('VmHWM') / 1024 });
  return { url, ms: performance.now() - began, memory, stop };
}

export const startPeer = (name, ...args) => start([pathOf(`${name}.mjs`), ...args]);

export const startMortise = (home, ...args) =>
  start([pathOf('../../dist/kernel/cli.js'), 'start', home, '--host', '127.0.0.1', '--port', '0', ...args]);

export const stopAll = () => Promise.all([...running].map((stop) => stop()));
