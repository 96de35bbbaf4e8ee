import { transformFile } from '@swc/core';
import { build } from 'esbuild';
import { chmodSync, readFileSync } from 'node:fs';
import { swcOptions } from './swc-options.mjs';

/** Every boot needs these, and inversify takes ten times as long to load from its many files. */
const BUNDLED = ['inversify', 'reflect-metadata'];

/** esbuild records no parameter types, and turns the private fields of a decorated class into slow WeakMaps. */
const compileWithSwc = {
  name: 'swc',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      contents: (await transformFile(path, { ...swcOptions, swcrc: false })).code,
    })),
};

/** Importing a module of Node's own loads everything behind its getters too, such as streams and WebCrypto. */
const leanBuiltIns = {
  name: 'lean built-ins',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'built-in' }));
    bundler.onLoad({ filter: /./, namespace: 'built-in' }, ({ path }) => {
      const names = Object.keys(process.getBuiltinModule(path));
      const lines = names.map((name) => `export const ${name} = /* @__PURE__ */ member('${name}');`);
      return { contents: `const member = (name) => process.getBuiltinModule('${path}')[name];\n${lines.join('\n')}` };
    });
  },
};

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
    // A third less to parse. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 120,
    alias: { 'reflect-metadata/lite': 'reflect-metadata' },
    plugins: [compileWithSwc, leanBuiltIns],
    define: { MORTISE_BUILD: JSON.stringify(buildInfo) },
    logLevel: 'error',
  });
  chmodSync('dist/kernel/cli.js', 0o755);
}
