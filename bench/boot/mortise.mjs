import { component, createKernel, InitParams } from '../../dist/kernel/index.js';
import { finish, makeClasses, makeGraph, Plugin, timeLookups } from './graph.mjs';

const [size, home, lookups] = process.argv.slice(2);
const graph = makeGraph(Number(size));
const classes = makeClasses(graph);
for (const { id, needs } of graph.components) {
  component(`Service${id}`)(classes[id]).inject = [...needs.map((need) => classes[need]), InitParams];
}

const kernel = await createKernel({ home, classes: [...classes, component('Plugin')(Plugin)] });
await kernel.start();
kernel.get(classes.at(-1));
finish(graph, lookups && { ns: timeLookups(classes, (key) => kernel.get(key)) });
