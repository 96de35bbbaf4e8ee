import { fileURLToPath } from 'node:url';
import { createKernel } from 'mortise';
import { Till } from './till.mjs';

const kernel = await createKernel({
  home: fileURLToPath(new URL('.', import.meta.url)),
  addons: ['events'],
  properties: { 'shop.currency': process.argv[2] },
});
await kernel.start();
await kernel.get(Till).sell('tea', 3);
await kernel.stop();
