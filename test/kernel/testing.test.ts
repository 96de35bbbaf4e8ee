import { existsSync } from 'node:fs';
import { Logger } from 'mortise';
import { startTestKernel } from 'mortise/testing';
import { component, recorder, rejection } from './support.js';

const Store = recorder('Store');
const Shop = recorder('Shop', [], { inject: [Store, Logger] });

test('it boots inline XML with a replaced component, keeps the log, and cleans up', async () => {
  const fake = {};
  const app = await startTestKernel({
    xml: component('Shop') + component('Store'),
    classes: [Shop, Store],
    replace: [[Store, fake]],
  });
  const [store, log] = app.get(Shop).args;
  log.warn('low stock', { item: 'tea' });
  expect(store).toBe(fake);
  expect(app.logs).toEqual([{ level: 'warn', name: 'Shop', message: 'low stock', item: 'tea' }]);
  expect(() => app.url).toThrow('Nothing listens. Add the addon that serves HTTP');
  await app.close();
  expect(existsSync(app.home)).toBe(false);
});

test('a boot that fails leaves no home behind', async () => {
  const { diagnostics } = await rejection(startTestKernel({ xml: component('Nothing') }));
  expect([diagnostics[0].code, existsSync(diagnostics[0].file)]).toEqual(['unknown-type', false]);
});
