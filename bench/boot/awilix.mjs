import { asFunction, createContainer } from 'awilix';
import { attachAndStart, finish, makeClasses, makeGraph, timeLookups } from './graph.mjs';

const graph = makeGraph(Number(process.argv[2]));
const classes = makeClasses(graph);
const keys = classes.map((_, id) => `service${id}`);
const container = createContainer();
for (const { id, needs } of graph.components) {
  const build = (cradle) => new classes[id](...needs.map((need) => cradle[keys[need]]));
  container.register(keys[id], asFunction(build).singleton());
}
attachAndStart(
  graph,
  keys.map((key) => container.resolve(key)),
);
finish(graph, { ns: timeLookups(keys, (key) => container.resolve(key)) });
