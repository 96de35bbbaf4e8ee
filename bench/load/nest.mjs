import 'reflect-metadata';
import { Controller, Get, Module, Param } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { itemOf } from './items/item.mjs';

class Items {
  get(id) {
    return itemOf(id);
  }
}
Param('id')(Items.prototype, 'get', 0);
Get(':id')(Items.prototype, 'get', Object.getOwnPropertyDescriptor(Items.prototype, 'get'));
Controller('rest/items')(Items);

class Application {}
Module({ controllers: [Items] })(Application);

const app = await NestFactory.create(Application, { logger: false });
app.disable('etag');
app.disable('x-powered-by');
await app.listen(0, '127.0.0.1');
console.log(`ready at ${await app.getUrl()}`);
