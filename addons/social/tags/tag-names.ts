import { htmlToText, sanitizeHtml } from 'mortise/addons/commons';

const MAX_LENGTH = 100;

/** The form in which names are compared. Accents count: `pâte` is not `pâté`. */
export const tagKey = (name: string): string => name.toUpperCase().toLowerCase();

/** One spelling of each name, the first, without `#` or what follows a space. Overlong names are no tags. */
export function differentTagNames(texts: Iterable<string>): string[] {
  const names = new Map<string, string>();
  for (const text of texts) {
    // Editors leave zero-width spaces around what they insert.
    const name = /^[\s\u200b]*#*([^\s\u200b]*)/.exec(text.normalize())?.[1];
    if (name && name.length <= MAX_LENGTH && !names.has(tagKey(name))) names.set(tagKey(name), name);
  }
  return [...names.values()];
}

/** The `#name` of each `<a class="metadata-tag">`. */
export function detectTagNames(html: string): string[] {
  if (!html.includes('metadata-tag')) return [];
  // Sanitising leaves one way to write a link: lower case, double quotes, and closed.
  const links = sanitizeHtml(html).matchAll(/<a\b([^<>]*)>((?:(?!<\/?a\b)[^])*)/g);
  const texts = [...links]
    .filter(([, attributes = '']) => /\sclass="([^"]*)"/.exec(attributes)?.[1]?.split(/\s+/).includes('metadata-tag'))
    .map(([, , content = '']) => htmlToText(content));
  return differentTagNames(texts.filter((text) => /^[\s\u200b]*#/.test(text)));
}
