import { transformFile } from '@swc/core';
import { join } from 'node:path';
import { copy, write } from './files.mjs';
import { swcOptions } from './swc-options.mjs';

export async function buildAddons(files) {
  files.filter((path) => !path.endsWith('.ts')).forEach(copy);
  const sources = files.filter((path) => path.endsWith('.ts') && !path.endsWith('.d.ts'));
  await Promise.all(
    sources.map(async (path) => {
      const { code } = await transformFile(path, { ...swcOptions, swcrc: false });
      write(join('dist', path.replace(/\.ts$/, '.js')), code);
    }),
  );
}
