import { spawnSync } from 'node:child_process';

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

// Loading extra certificates would add the same delay to every process, and so flatter each ratio.
const { NODE_EXTRA_CA_CERTS, ...env } = process.env;

/** Runs a Node program that ends by printing JSON, and adds its wall time. */
export function timeProcess(args) {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
  const ms = performance.now() - began;
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${stderr}`);
  return { ms, ...JSON.parse(stdout) };
}

/** Runs the contenders in turn, after one round to warm up, and gives each one's results. */
export async function inTurn(contenders, rounds) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const result = await run();
      if (round > 0) results[name].push(result);
    }
  }
  return results;
}

export const medianOf = (results, figure) => median(results.map((result) => result[figure]));

/** The median of the ratios within each round, so that a slow moment of the machine hits both sides. */
export const ratioOf = (ours, theirs, figure) =>
  median(ours.map((result, round) => result[figure] / theirs[round][figure]));
