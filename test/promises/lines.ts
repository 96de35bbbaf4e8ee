// A surface is a list of lines. Most offer something; `OWNER needs PART` says what a user of OWNER has to give.

const NEEDS = ' needs ';
const DROPPED = 'no longer: ';

export const needs = (owner, part) => `${owner}${NEEDS}${part}`;

/** What was offered and is gone, and what something that was offered newly needs. */
export function brokenPromises(released, present) {
  const [before, now] = [new Set<string>(released), new Set<string>(present)];
  const gone = [...before].filter((line) => !now.has(line) && !line.includes(NEEDS));
  const added = [...now].filter((line) => !before.has(line) && before.has(line.split(NEEDS)[0]));
  return [...gone.map((line) => `gone: ${line}`), ...added.map((line) => `new: ${line}`)];
}

/** A release's record holds what differs from the release before it. */
export function changesBetween(earlier, later) {
  const [before, now] = [new Set<string>(earlier), new Set<string>(later)];
  const dropped = [...before].filter((line) => !now.has(line)).map((line) => `${DROPPED}${line}`);
  return [...dropped, ...[...now].filter((line) => !before.has(line))];
}

export function withChanges(earlier, changes) {
  const changed = new Set<string>(changes);
  const added = changes.filter((line) => !line.startsWith(DROPPED));
  return [...earlier.filter((line) => !changed.has(`${DROPPED}${line}`)), ...added];
}
