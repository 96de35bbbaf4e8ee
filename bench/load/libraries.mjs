import 'better-sqlite3';
import 'express';
import 'fast-xml-parser';
import 'inversify';
import 'typeorm';

console.log('ready at no-address');
