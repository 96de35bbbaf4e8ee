// A home with any number of articles, made through `mortise import-content`.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { NewsTargetingService } from '../../dist/addons/content/index.js';
import { OrganizationService } from '../../dist/addons/organization/index.js';
import { SpaceService } from '../../dist/addons/social/index.js';
import { createKernel } from '../../dist/kernel/index.js';

const { CONTENT_BENCH_FOLDER: keptFolder, MORTISE_TEST_POSTGRES: postgres } = process.env;
const CLI = fileURLToPath(new URL('../../dist/kernel/cli.js', import.meta.url));

/** Manages a tenth of the spaces, and is a plain member of another tenth. */
export const READER = { userName: 'reader', password: 'a reader of news' };
/** In the same few articles, whatever their number. */
export const RARE_WORD = 'zeppelin';
export const RARE_COUNT = 15;
/** In every article. */
export const COMMON_WORD = 'company';
export const TARGET = 'front';

const SPACES = 100;
const AUTHORS = 50;
const FIRST_DATE = Date.UTC(2020, 0, 1);

function randomFrom(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

function* recordsOf(count) {
  const random = randomFrom(count + 1);
  const pick = (size) => Math.floor(random() * size);
  // Cubing makes a few words common and most rare, as in real text.
  const word = () => `w${Math.floor(random() ** 3 * 20_000).toString(36)}x`;
  const words = (length) => Array.from({ length }, word).join(' ');
  const rareStep = Math.floor(count / RARE_COUNT);

  for (let id = 1; id <= count; id++) {
    const isRare = id % rareStep === 0;
    const space = isRare ? 0 : pick(SPACES);
    const updatedDate = FIRST_DATE + id * 60_000;
    const author = space < SPACES / 5 && random() < 0.1 ? READER.userName : `author${pick(AUTHORS)}`;
    const body = `<p>${COMMON_WORD} ${words(60)}</p><p>${isRare ? RARE_WORD : ''} ${words(60)}</p>`;
    const text = { id, space: `space${space}`, author, title: words(5), summary: words(12), body, updatedDate };
    const [state, reach] = [isRare ? 1 : random(), random()];
    yield {
      type: 'article',
      ...text,
      activityPosted: true,
      ...(state < 0.03 ? { schedulePostDate: '2100-01-01' } : { archived: state < 0.08 }),
      ...(reach < 0.2 && { published: true, audience: reach < 0.1 ? 'all' : 'space', targets: [TARGET] }),
    };
    if (random() < 0.03) yield { type: 'articleDraft', ...text, target: random() < 0.5 ? id : undefined };
  }
}

export async function startKernel(home, properties) {
  const kernel = await createKernel({
    home,
    addons: ['content'],
    properties: { 'mortise.offline': true, ...properties },
  });
  await kernel.start();
  return kernel;
}

async function createPeople(kernel) {
  const spaces = kernel.get(SpaceService);
  const { users } = kernel.get(OrganizationService);
  const profile = (userName) => ({ userName, firstName: userName, lastName: 'Doe', email: `${userName}@example.org` });
  await users.create({ ...profile(READER.userName), ...READER });
  for (let number = 0; number < AUTHORS; number++) await users.create(profile(`author${number}`));
  for (let number = 0; number < SPACES; number++) {
    const space = await spaces.createSpace({ displayName: `space${number}` }, 'root');
    if (number < SPACES / 5) await spaces.addRole(space, READER.userName, number < SPACES / 10 ? 'manager' : 'member');
  }
  const target = { name: TARGET, properties: { permissions: '/platform/web-contributors' } };
  await kernel.get(NewsTargetingService).createTarget(target, await spaces.accessOf('root'));
}

function mortise(...args) {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8' });
  if (status !== 0) throw new Error(`mortise ${args[0]} failed:\n${stdout.slice(-2000)}${stderr}`);
  console.error(`That took ${Math.round((performance.now() - began) / 1000)} seconds.`);
}

/** A home on SQLite, in CONTENT_BENCH_FOLDER if that is set and else in `folder`. Do not write to it. */
export async function corpusOf(count, folder) {
  const home = join(keptFolder ?? folder, String(count));
  if (existsSync(join(home, 'filled'))) return home;
  console.error(`Importing ${count} articles…`);
  rmSync(home, { recursive: true, force: true });
  mkdirSync(home, { recursive: true });
  const kernel = await startKernel(home);
  await createPeople(kernel).finally(() => kernel.stop());

  const file = join(home, 'articles.jsonl');
  for (const record of recordsOf(count)) appendFileSync(file, `${JSON.stringify(record)}\n`);
  mortise('import-content', file, home, '--addons=content');
  rmSync(file);
  writeFileSync(join(home, 'filled'), '');
  return home;
}

async function runOn(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

/** Under scripts/with-postgres.sh this copies the home into PostgreSQL. Gives the properties that lead to its data. */
export async function databaseOf(home) {
  if (!postgres) return {};
  console.error('Copying the articles into PostgreSQL…');
  const name = `articles_${process.hrtime.bigint()}`;
  const url = Object.assign(new URL(postgres), { pathname: `/${name}` }).href;
  await runOn(postgres, `CREATE DATABASE ${name}`);
  mortise('copy-database', url, home);
  // Autovacuum would do it within a minute, in the middle of the rounds.
  await runOn(url, 'VACUUM ANALYZE');
  return { 'mortise.database.url': url };
}
