import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import { withChanges } from './lines.js';

export const RELEASES = fileURLToPath(new URL('releases', import.meta.url));

/** What `record.ts` has kept of each release, the oldest first. */
export function releases() {
  let surface = [];
  return readdirSync(RELEASES)
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((version) => {
      const read = (name) => readFileSync(`${RELEASES}/${version}/${name}`);
      surface = withChanges(surface, String(read('surface.txt')).match(/.+/g) ?? []);
      return {
        version,
        surface,
        migrations: JSON.parse(read('migrations.json')),
        /** The files of `home`, `backup` or `expected`. */
        unzip(folder) {
          const files = Object.entries(unzipSync(new Uint8Array(read('site.zip'))));
          const own = files.filter(([path]) => path.startsWith(`${folder}/`));
          return Object.fromEntries(own.map(([path, bytes]) => [path.slice(folder.length + 1), Buffer.from(bytes)]));
        },
      };
    });
}
