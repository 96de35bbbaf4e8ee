/**
 * `text` if it is a path on this site, and otherwise `fallback`: the guard for a return-to parameter. Browsers read
 * `\` as `/` and drop tabs and line breaks, so those could turn a path into another site's address.
 */
export function localPath(text: string | null | undefined, fallback = '/'): string {
  return text && /^\/(?!\/)[^\\\p{Cc}]*$/u.test(text) ? text : fallback;
}
