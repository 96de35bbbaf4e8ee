import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createKernel } from 'mortise';
import { Database } from 'mortise/addons/persistence';
import { createTestDatabase } from '../support/app.js';
import { CHECKOUT, launch, mortise } from '../support/command.js';
import { makeHome } from '../support/home.js';

const drops = [];
afterAll(() => Promise.all(drops.map((drop) => drop())));

/** The URL of an empty database on the engine under test. It is dropped after the test file. */
export async function emptyDatabase() {
  const { properties, drop } = await createTestDatabase();
  drops.push(drop);
  return properties['mortise.database.url'] ?? 'sqlite:mortise.db';
}

/** A PostgreSQL that the caller may stop and restart while other test files run. */
export async function ownPostgres(env = {}) {
  const tell = 'echo "$MORTISE_TEST_POSTGRES $MORTISE_TEST_PG_CTL"; cat';
  const options = { stdio: 'pipe', env: { ...process.env, ...env } };
  const script = launch(`${CHECKOUT}scripts/with-postgres.sh`, ['sh', '-c', tell], options);
  const [, url, pgCtl] = await script.printed(/(\S+) (.+)\n/);
  return {
    url,
    control: async (...args) => expect((await launch(pgCtl, ['-w', ...args]).ended).code).toBe(0),
    end: () => (script.child.stdin.end(), script.ended),
  };
}

/** For a program that cannot pick its own. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}

/** What a command prints. */
export async function succeeds(...args) {
  const { code, stdout, stderr } = await mortise(args);
  expect([code, stderr]).toEqual([0, '']);
  return stdout;
}

/** A command's one line of complaint. */
export async function fails(...args) {
  const { code, stderr } = await mortise(args);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^.+\n$/)]);
  return stderr;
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
