// Runs the benchmarks that are named, or all of them. It fails if a target is missed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BENCHMARKS = ['boot', 'content', 'load'];
const cwd = fileURLToPath(new URL('.', import.meta.url));
const names = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;

if (!names.every((name) => BENCHMARKS.includes(name))) {
  console.error(`The benchmarks are: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}
if (
  !existsSync(`${cwd}node_modules`) &&
  spawnSync('npm ci', { cwd, stdio: ['ignore', 2, 2], shell: true }).status !== 0
)
  process.exit(1);

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}\n`);
// Two of them need the same articles, which take minutes to import.
const scratch = mkdtempSync(join(tmpdir(), 'mortise-bench-'));
const env = { CONTENT_BENCH_FOLDER: scratch, ...process.env };
for (const name of names) {
  console.log(`## ${name}\n`);
  if (spawnSync(process.execPath, [`${name}.mjs`], { cwd, env, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
rmSync(scratch, { recursive: true });
