export function printTable(heading, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log([line(heading), line(heading.map(() => '---')), ...rows.map(line), ''].join('\n'));
}

/** Each target is `[measure, figure, 'at most' | 'at least' | 'under' | 'over', limit]`. A miss fails the run. */
export function printTargets(targets) {
  const rows = targets.map(([measure, figure, relation, limit]) => {
    const holds = {
      'at most': figure <= limit,
      'at least': figure >= limit,
      under: figure < limit,
      over: figure > limit,
    };
    if (!holds[relation]) process.exitCode = 1;
    return [measure, figure.toFixed(figure < 20 ? 2 : 0), `${relation} ${limit}`, holds[relation] ? 'met' : 'MISSED'];
  });
  printTable(['Measure', 'Result', 'Target', ''], rows);
}
