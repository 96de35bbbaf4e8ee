import { Container, inject, injectable } from 'inversify';
import { attachAndStart, finish, makeClasses, makeGraph } from './graph.mjs';

const graph = makeGraph(Number(process.argv[2]));
const classes = makeClasses(graph);
const container = new Container({ defaultScope: 'Singleton' });
for (const { id, needs } of graph.components) {
  needs.forEach((need, index) => inject(classes[need])(classes[id], undefined, index));
  injectable()(classes[id]);
  container.bind(classes[id]).toSelf();
}
attachAndStart(
  graph,
  classes.map((type) => container.get(type)),
);
finish(graph);
