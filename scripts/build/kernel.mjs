import { build } from 'esbuild';
import { chmodSync, readFileSync } from 'node:fs';

/** Every boot needs these, and inversify takes ten times as long to load from its many files. */
const BUNDLED = ['inversify', 'reflect-metadata'];

/** A few files, side by side in dist/kernel, that share one copy of each class. */
export async function bundleKernel(buildInfo) {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  await build({
    entryPoints: ['kernel/index.ts', 'kernel/cli.ts', 'kernel/testing/index.ts'],
    outdir: 'dist/kernel',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
    define: { MORTISE_BUILD: JSON.stringify(buildInfo) },
    logLevel: 'error',
  });
  chmodSync('dist/kernel/cli.js', 0o755);
}
