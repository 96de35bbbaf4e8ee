// Boot time, memory and lookups against NestJS, inversify and awilix, as whole processes in turn.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { makeGraph } from './boot/graph.mjs';
import { writeHome } from './boot/write-home.mjs';
import { inTurn, medianOf, ratioOf, timeProcess } from './support/measure.mjs';
import { printTable, printTargets } from './support/report.mjs';

const SIZE = 1000;
const ROUNDS = 21;
const folder = mkdtempSync(join(tmpdir(), 'mortise-bench-'));
const run = (program, ...args) =>
  timeProcess([fileURLToPath(new URL(`boot/${program}.mjs`, import.meta.url)), ...args]);

function boots(size) {
  const home = join(folder, String(size));
  writeHome(home, makeGraph(size));
  const repeat = (...args) => run('mortise', size, home, ...args);
  return { repeat, first: () => (rmSync(join(home, 'data'), { recursive: true, force: true }), repeat()) };
}

try {
  const [small, large] = [boots(SIZE), boots(SIZE * 10)];
  const results = await inTurn(
    {
      'Mortise, first boot': small.first,
      'Mortise, repeat boot': small.repeat,
      NestJS: () => run('nest', SIZE),
      inversify: () => run('inversify', SIZE),
      'Mortise, first boot of ten times the graph': large.first,
      'Mortise, repeat boot of ten times the graph': large.repeat,
    },
    ROUNDS,
  );
  const lookups = await inTurn({ ours: () => small.repeat('lookups'), awilix: () => run('awilix', SIZE) }, 5);

  const [first, repeat, nest, inversify, largeFirst, largeRepeat] = Object.values(results);
  printTable(
    ['Process', 'ms', 'Peak MiB'],
    Object.entries(results).map(([name, runs]) => [
      name,
      medianOf(runs, 'ms').toFixed(0),
      medianOf(runs, 'mib').toFixed(0),
    ]),
  );
  const worstScaling = (figure) => Math.max(ratioOf(largeFirst, first, figure), ratioOf(largeRepeat, repeat, figure));
  printTargets([
    ['First boot, to NestJS', ratioOf(first, nest, 'ms'), 'at most', 0.9],
    ['Repeat boot, to NestJS', ratioOf(repeat, nest, 'ms'), 'at most', 0.4],
    ['Repeat boot, to inversify', ratioOf(repeat, inversify, 'ms'), 'under', 1],
    ['Peak memory of a first boot, to NestJS', ratioOf(first, nest, 'mib'), 'at most', 1],
    ['Peak memory of a repeat boot, MiB', medianOf(repeat, 'mib'), 'under', 100],
    ['Ten times the graph, time', worstScaling('ms'), 'at most', 10],
    ['Ten times the graph, memory', worstScaling('mib'), 'at most', 10],
    ['`kernel.get`, to awilix', ratioOf(lookups.ours, lookups.awilix, 'ns'), 'at most', 1],
  ]);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
