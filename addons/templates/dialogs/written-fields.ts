import { INERT } from '../gtmpl/groovy.js';
import { countLineBreaks, scan } from '../gtmpl/scan.js';

/** The settings of one field, as far as a dialog's text shows them. */
export interface WrittenField {
  /** Those that are written out. One that is put together when the dialog runs is left out. */
  readonly settings: string[];
  /** That of its jcrPath. */
  line: number;
  /** Whether it gives a node a type, and the text does not show which, or to which node. */
  hidesType: boolean;
}

const TOKENS = new RegExp(`${INERT}|[[\\]]`, 'g');
const [PATH, TYPE] = [/^jcrPath\s*=/, /^(nodetype|mixintype)\s*=/];

/** Reads the text rather than running it, which finds the fields of every branch and needs no document. */
export function writtenFields(source: string, file: string): WrittenField[] {
  const found: WrittenField[] = [];
  for (const { kind, content, line } of scan(source, file)) {
    if (kind === 'text') continue;
    const lists: WrittenField[] = [];
    const begin = (): WrittenField => found[found.push({ settings: [], line, hidesType: false }) - 1]!;
    for (const { 0: token, index } of content.matchAll(TOKENS)) {
      if (token === '[') lists.push(begin());
      else if (token === ']') lists.pop();
      else if (/^["'`]/.test(token)) {
        const [field, text] = [lists.at(-1) ?? begin(), token.slice(1, -1)];
        const isWhole = !/[$\\]/.test(text) && /^\s*([,;)\]]|\/[/*]|$)/.test(content.slice(index + token.length));
        if (isWhole) field.settings.push(text);
        else if (TYPE.test(text)) field.hidesType = true;
        if (PATH.test(text)) field.line = line + countLineBreaks(content.slice(0, index));
      }
    }
  }
  for (const field of found) {
    const has = (setting: RegExp): boolean => field.settings.some((text) => setting.test(text));
    field.hidesType ||= has(TYPE) && !has(PATH);
  }
  return found;
}
