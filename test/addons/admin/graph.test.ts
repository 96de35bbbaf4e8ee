import fc from 'fast-check';
import { drawGraph, MAX_DRAWN } from '../../../addons/admin/kernel/graph-drawing.js';
import { withoutShortcuts } from '../../../addons/admin/kernel/graph-views.js';

const SIZE = 8;
const nodesOf = (length) =>
  Array.from({ length }, (_, id) => ({
    id: `${id}`,
    kind: 'component',
    name: `C${id}`,
    type: '',
    container: 'portal',
  }));
const request = { label: (key) => key, require: () => {}, uniqueId: (name) => name, url: () => '/' };

// Only a lazy need may point at what starts later, or at the component itself.
const graphs = fc.array(fc.tuple(fc.nat(SIZE - 1), fc.nat(SIZE - 1)), { maxLength: 25 }).map((pairs) => ({
  nodes: nodesOf(SIZE),
  edges: pairs.map(([from, to]) => ({ from: `${from}`, to: `${to}`, kind: from > to ? 'one' : 'lazy' })),
}));

function reach(edges, start) {
  const seen = new Set([start]);
  for (const id of seen) edges.filter(({ from }) => from === id).forEach(({ to }) => seen.add(to));
  return seen;
}

test('leaving out shortcuts loses no need, and leaves no firm arrow that others imply', () => {
  const property = fc.property(graphs, (graph) => {
    const { edges } = withoutShortcuts(graph);
    for (const { id } of graph.nodes) expect(reach(edges, id)).toEqual(reach(graph.edges, id));
    const firm = edges.filter(({ kind }) => kind === 'one');
    for (const { from, to } of firm) {
      const others = firm.filter((edge) => edge.from !== from || edge.to !== to);
      expect(reach(others, from).has(to)).toBe(false);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('any graph is drawn whole, with cycles and repeated arrows too', async () => {
  const property = fc.asyncProperty(graphs, async (graph) => {
    const svg = String(await drawGraph(request, graph));
    expect(svg).not.toMatch(/NaN|undefined|Infinity/);
    expect(svg.split('class="graph-edge').length - 1).toBe(graph.edges.length);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('one that is too large is not laid out', async () => {
  expect(String(await drawGraph(request, { nodes: nodesOf(MAX_DRAWN + 1), edges: [] }))).toContain('graph.tooLarge');
});
