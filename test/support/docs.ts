import { readFileSync } from 'node:fs';

/** The text of a manual page's nth fenced block in a language. The README is `../README.md`. */
export function docExample(page, language, index = 0) {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].filter((block) => block[1] === language);
  if (!blocks[index]) throw new Error(`${page} has no ${language} block number ${index}.`);
  return blocks[index][2];
}
