import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createKernel } from 'mortise';
import { Database } from 'mortise/addons/persistence';
import { createTestDatabase } from '../support/app.js';
import { makeHome } from '../support/home.js';

const drops = [];
afterAll(() => Promise.all(drops.map((drop) => drop())));

/** The URL of an empty database on the engine under test. It is dropped after the test file. */
export async function emptyDatabase() {
  const { properties, drop } = await createTestDatabase();
  drops.push(drop);
  return properties['mortise.database.url'] ?? 'sqlite:mortise.db';
}

/** A home with the shop extension. */
export function shopHome(url, files = {}) {
  const properties = `mortise.addons=rest,persistence,cache,scheduler\nmortise.database.url=${url}\n`;
  const home = makeHome({ 'conf/exo.properties': properties, ...files });
  cpSync(fileURLToPath(new URL('shop', import.meta.url)), join(home, 'extensions/shop'), { recursive: true });
  return home;
}

/** Works on a home's database from this process, as a command beside its server would. */
export async function inDatabase(home, work, properties = {}) {
  const kernel = await createKernel({ home, env: {}, properties: { 'mortise.offline': true, ...properties } });
  await kernel.start();
  try {
    return await work(kernel.get(Database));
  } finally {
    await kernel.stop();
  }
}
