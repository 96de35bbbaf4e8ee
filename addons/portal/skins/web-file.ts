import { statSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { ExtensionFolder } from 'mortise';

/** A file of an extension that browsers may be sent. */
export interface WebFile {
  /** `/EXTENSION/path`: its address in eXo, where each archive has a context of its own. */
  readonly address: string;
  readonly extension: ExtensionFolder;
  /** Where it is on disk. */
  readonly path: string;
}

/** eXo's archive of the default skin, which skins import from. Here that is the portal addon. */
const DEFAULT_SKIN_ARCHIVE = /^\/eXoResources\//;

/** The file at a path that starts at the extension's folder, and cannot lead out of it. */
export function fileIn(extension: ExtensionFolder, path: string): WebFile | undefined {
  const rooted = posix.join('/', path.replaceAll('\\', '/'));
  const file = { extension, address: `/${extension.name}${rooted}`, path: join(extension.folder, rooted) };
  try {
    return statSync(file.path, { throwIfNoEntry: false })?.isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

/** The file at `/EXTENSION/path`. */
export function fileAt(extensions: readonly ExtensionFolder[], address: string): WebFile | undefined {
  const around = extensions.filter(({ name }) => address.startsWith(`/${name}/`));
  return around.map((extension) => fileIn(extension, address.slice(extension.name.length + 1))).findLast(Boolean);
}

/** The file that a `url()` in another one means. */
export function fileFrom(extensions: readonly ExtensionFolder[], from: WebFile, url: string): WebFile | undefined {
  const address = url.startsWith('/') ? posix.normalize(url) : posix.join(posix.dirname(from.address), url);
  const found = fileAt(extensions, address) ?? (url.startsWith('/') ? fileIn(from.extension, address) : undefined);
  if (found || !DEFAULT_SKIN_ARCHIVE.test(address)) return found;
  // The default skin is not cut into the same sheets as eXo's, so any of those means all of it.
  const whole = address.endsWith('.css') ? fileAt(extensions, '/portal/skin/Stylesheet.css') : undefined;
  return fileAt(extensions, address.replace(DEFAULT_SKIN_ARCHIVE, '/portal/')) ?? whole;
}

export const encodePath = (path: string): string => path.split('/').map(encodeURIComponent).join('/');
