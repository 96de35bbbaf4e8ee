/** Someone's text as a message may show it: in quotes, short, and with no raw control character. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}

/** The items of a written list, trimmed, without the empty ones. */
export function splitList(text: string, separator: string | RegExp = ','): string[] {
  return text.split(separator).flatMap((item) => item.trim() || []);
}
