// The graph that every contender builds: startable components with 0 to 3 dependencies and a param each, and three times
// as many plugins with a priority and a param each.

export function makeGraph(size) {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const components = Array.from({ length: size }, (_, id) => ({
    id,
    needs: [...new Set(Array.from({ length: id && below(4) }, () => below(id)))],
    value: `v${id}`,
  }));
  const plugins = Array.from({ length: size * 3 }, (_, id) => ({
    name: `p${id}`,
    target: below(size),
    priority: below(10),
    value: `v${id}`,
  }));
  return { components, plugins };
}

const counts = { built: 0, attached: 0, started: 0 };

/** A distinct class for each component. Its last argument is its param. */
export function makeClasses({ components }) {
  return components.map(
    () =>
      class Service {
        plugins = [];
        constructor(...args) {
          this.args = args;
          counts.built++;
        }
        addPlugin(plugin) {
          this.plugins.push(plugin);
          counts.attached++;
        }
        start() {
          counts.started++;
        }
      },
  );
}

export class Plugin {
  constructor(param) {
    this.param = param;
  }
}

/** What a peer's user writes by hand, since the peers know no plugins. */
export function attachAndStart({ plugins }, instances) {
  for (const { target, value } of plugins.toSorted((a, b) => a.priority - b.priority)) {
    instances[target].addPlugin(new Plugin(value));
  }
  instances.forEach((instance) => instance.start());
}

/** Fails unless all the work was done, and prints the peak memory. */
export function finish({ components, plugins }, figures = {}) {
  const expected = { built: components.length, attached: plugins.length, started: components.length };
  if (JSON.stringify(counts) !== JSON.stringify(expected)) throw new Error(`Wrong counts: ${JSON.stringify(counts)}`);
  console.log(JSON.stringify({ mib: process.resourceUsage().maxRSS / 1024, ...figures }));
}

/** Nanoseconds for one lookup, cycling over the keys: the median of seven batches after one to warm up. */
export function timeLookups(keys, get) {
  const LOOKUPS = 1_000_000;
  const batches = Array.from({ length: 8 }, () => {
    const began = performance.now();
    for (let n = 0; n < LOOKUPS; n++) if (!get(keys[n % keys.length])) throw new Error('Not found');
    return ((performance.now() - began) * 1e6) / LOOKUPS;
  });
  return batches.slice(1).sort((a, b) => a - b)[3];
}
