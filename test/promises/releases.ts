import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';

export const RELEASES = fileURLToPath(new URL('releases', import.meta.url));

/** What `record.ts` has kept of each release. */
export const releases = () =>
  readdirSync(RELEASES).map((version) => {
    const read = (name) => readFileSync(`${RELEASES}/${version}/${name}`);
    return {
      version,
      surface: String(read('surface.txt')).trim().split(/\r?\n/),
      migrations: JSON.parse(read('migrations.json')),
      /** The files of `home`, `backup` or `expected`. */
      unzip(folder) {
        const files = Object.entries(unzipSync(new Uint8Array(read('site.zip'))));
        const own = files.filter(([path]) => path.startsWith(`${folder}/`));
        return Object.fromEntries(own.map(([path, bytes]) => [path.slice(folder.length + 1), Buffer.from(bytes)]));
      },
    };
  });
