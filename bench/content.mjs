// Reading, listing and searching among 10,000 and among 100,000 articles. It calls the service, so that the fixed cost
// of HTTP does not flatter the ratios.
//
// CONTENT_BENCH_FOLDER keeps the SQLite databases for the next run. Under scripts/with-postgres.sh it runs on PostgreSQL.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NEWS_FILTERS, NewsService } from '../dist/addons/content/index.js';
import { Database } from '../dist/addons/persistence/index.js';
import { SpaceService } from '../dist/addons/social/index.js';
import { COMMON_WORD, corpusOf, databaseOf, RARE_WORD, READER, startKernel, TARGET } from './content/corpus.mjs';
import { inTurn, median, medianOf, ratioOf } from './support/measure.mjs';
import { printTable, printTargets } from './support/report.mjs';

const SIZES = [10_000, 100_000];
const ROUNDS = 15;
const CALLS = 20;

async function openSite(folder, size) {
  const home = await corpusOf(size, folder);
  const kernel = await startKernel(home, await databaseOf(home));
  const [news, db] = [kernel.get(NewsService), kernel.get(Database)];
  const access = await kernel.get(SpaceService).accessOf(READER.userName);
  return { kernel, news, db, access, unread: await spreadIds(db) };
}

/** Articles that anyone may read, evenly from the oldest to the newest, and enough that none is read twice. */
async function spreadIds(db) {
  const ids = await db.queryValues(
    `SELECT i.OBJECT_ID FROM SOC_METADATA_ITEMS i JOIN SOC_METADATA_ITEMS_PROPERTIES p ON p.METADATA_ITEM_ID = i.METADATA_ITEM_ID
     WHERE i.OBJECT_TYPE = 'news' AND (p.NAME = 'audience' AND p.VALUE = 'all' OR p.NAME = 'displayed' AND p.VALUE = 'true')
     GROUP BY i.OBJECT_ID HAVING COUNT(*) = 2`,
  );
  const wanted = (ROUNDS + 1) * CALLS + 1;
  return Array.from({ length: wanted }, (_, at) => ids[Math.floor((at * ids.length) / wanted)]);
}

/** Each takes a site and a limit, and gives the articles that it got. */
const LISTS = {
  ...Object.fromEntries(
    NEWS_FILTERS.map((filter) => [
      `Filter ${filter}`,
      ({ news, access }, limit) => news.listNews(access, { filter, limit }),
    ]),
  ),
  'A target': ({ news, access }, limit) => news.getNewsByTargetName(TARGET, access, { limit }),
  'Search for a rare word': ({ news, access }, limit) => news.search(access, { text: RARE_WORD, limit }),
};

const firstPage = (list) => async (site) => {
  if ((await list(site, 10)).news.length !== 10) throw new Error('The page is not full, so it measures too little.');
};

const FLAT = {
  'An article, first read': ({ news, access, unread }) => news.getNews(unread.pop(), access),
  'An article, read again': ({ news, access, unread }) => news.getNews(unread[0], access),
  ...Object.fromEntries(Object.entries(LISTS).map(([name, list]) => [name, firstPage(list)])),
};

/** These read every match, so they have no target. */
const GROWING = {
  'Filter all with its size': ({ news, access }) => news.listNews(access, { returnSize: true }),
  'Search for a word that all have': ({ news, access }) => news.search(access, { text: COMMON_WORD }),
};

async function time(work, site, calls) {
  const times = [];
  for (let call = 0; call < calls; call++) {
    const began = performance.now();
    await work(site);
    times.push(performance.now() - began);
  }
  return { ms: median(times) };
}

async function compare(work, [small, large], calls) {
  const results = await inTurn(
    { small: () => time(work, small, calls), large: () => time(work, large, calls) },
    ROUNDS,
  );
  const times = [results.small, results.large].map((rounds) => Number(medianOf(rounds, 'ms').toPrecision(2)));
  return { times, ratio: ratioOf(results.large, results.small, 'ms') };
}

async function queriesOf(list, site, limit) {
  const before = site.db.queryCount;
  await list(site, limit);
  return site.db.queryCount - before;
}

const folder = mkdtempSync(join(tmpdir(), 'mortise-bench-'));
const sites = [];
try {
  for (const size of SIZES) sites.push(await openSite(folder, size));
  const [rows, targets] = [[], []];
  let furtherQueries = 0;
  for (const [name, work] of Object.entries({ ...FLAT, ...GROWING })) {
    const { times, ratio } = await compare(work, sites, name in FLAT ? CALLS : 1);
    const queries =
      name in LISTS ? [await queriesOf(LISTS[name], sites[1], 10), await queriesOf(LISTS[name], sites[1], 50)] : [];
    rows.push([name, ...times, ratio.toFixed(2), queries.join(' / ')]);
    if (name in FLAT) targets.push([`${name}: 100,000 to 10,000`, ratio, 'at most', 2]);
    if (name in LISTS) furtherQueries += Math.abs(queries[1] - queries[0]);
  }
  const engine = { sqlite: 'SQLite', postgres: 'PostgreSQL' }[sites[0].db.engine];
  printTable([engine, '10,000: ms', '100,000: ms', 'Ratio', 'Queries for 10 / 50'], rows);
  printTargets([...targets, ['Further queries for pages of 50', furtherQueries, 'at most', 0]]);
} finally {
  for (const { kernel } of sites) await kernel.stop();
  rmSync(folder, { recursive: true, force: true });
}
