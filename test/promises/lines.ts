// A surface is a list of lines. Most offer something; `OWNER needs PART` says what a user of OWNER has to give.

const NEEDS = ' needs ';

export const needs = (owner, part) => `${owner}${NEEDS}${part}`;

/** What was offered and is gone, and what something that was offered newly needs. */
export function brokenPromises(released, present) {
  const [before, now] = [new Set<string>(released), new Set<string>(present)];
  const gone = [...before].filter((line) => !now.has(line) && !line.includes(NEEDS));
  const added = [...now].filter((line) => !before.has(line) && before.has(line.split(NEEDS)[0]));
  return [...gone.map((line) => `gone: ${line}`), ...added.map((line) => `new: ${line}`)];
}
