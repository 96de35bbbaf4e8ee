import 'reflect-metadata';
import { Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { attachAndStart, finish, makeClasses, makeGraph } from './graph.mjs';

const graph = makeGraph(Number(process.argv[2]));
const classes = makeClasses(graph);
for (const { id, needs } of graph.components) {
  needs.forEach((need, index) => Inject(classes[need])(classes[id], undefined, index));
  Injectable()(classes[id]);
}
class Application {}
Module({ providers: classes })(Application);

const context = await NestFactory.createApplicationContext(Application, { logger: false });
attachAndStart(
  graph,
  classes.map((type) => context.get(type)),
);
finish(graph);
