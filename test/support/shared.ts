import { fileURLToPath } from 'node:url';

/** A path in the folder of real eXo files that may lie beside the checkout. Only test/samples reads it. */
export const shared = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
