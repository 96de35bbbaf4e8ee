// CRASH_ROUNDS and CRASH_SEED choose another run. The seed fixes the choices, but not how the writers interleave.
import { jest } from '@jest/globals';
import { onPostgres } from '../support/app.js';
import { componentXml } from '../support/declare.js';
import { writeFiles } from '../support/home.js';
import { http } from '../support/http.js';
import { faultsIn, runSql } from './integrity.js';
import { Site } from './site.js';

const ROUNDS = Number(process.env.CRASH_ROUNDS ?? (process.env.CI ? 10 : 100));
const SEED = process.env.CRASH_SEED ?? '1';
const WRITERS = 4;

jest.setTimeout(60_000 * Math.max(ROUNDS, 10));

function sum(tallies) {
  const total = {};
  for (const [kind, count] of tallies.flatMap(Object.entries)) total[kind] = (total[kind] ?? 0) + count;
  return total;
}

/** An extension that breaks `Database.transaction`. */
const sabotage = (transaction) => ({
  'extensions/sabotage/conf/portal/configuration.xml': `<configuration>${componentXml('../../index.mjs#Sabotage')}</configuration>`,
  'extensions/sabotage/index.mjs': `
    import { Database } from 'mortise/addons/persistence';
    export class Sabotage {
      static inject = [Database];
      constructor(db) { this.db = db; }
      start() { const real = this.db.transaction.bind(this.db); this.db.transaction = ${transaction}; }
    }`,
});

describe.each(onPostgres ? ['SQLite', 'PostgreSQL'] : ['SQLite'])('on %s', (engine) => {
  let site;
  afterEach(() => site?.stop());

  async function open(writers) {
    site = await Site.create(engine, SEED);
    await site.start();
    await site.addWriters(writers);
  }

  test(`${ROUNDS} kills under writes lose nothing that was acknowledged, and leave nothing half written`, async () => {
    await open(WRITERS);
    for (let round = 0; round < ROUNDS; round++) await site.crashAndVerify();

    const [acknowledged, cut] = ['tally', 'cut'].map((name) => sum(site.writers.map((writer) => writer[name])));
    process.stdout.write(`${engine}, ${ROUNDS} rounds: ${JSON.stringify({ acknowledged, cut })}\n`);
    expect(Object.keys(acknowledged).sort()).toEqual(['delete', 'draft', 'edit', 'post', 'upload']);
    expect(cut.undone).toBeGreaterThan(0);
  });

  test('a first boot that is killed is completed by the next', async () => {
    await open(0);
    const { bootMs } = site;
    for (let round = 0; round < ROUNDS / 10; round++) {
      await site.stop();
      site = await Site.create(engine, `${SEED} boot ${round}`);
      await site.killWhileBooting(bootMs);
      await site.start();
      await site.addWriters(1);
      await site.writers[0].write();
      await site.verify();
      expect((await http(site).get('/', { follow: true })).status).toBe(200);
    }
  });

  describe('the check fails', () => {
    async function crashOftenWith(extension) {
      await open(1);
      writeFiles(site.home, extension);
      for (let round = 0; round < 40; round++) await site.crashAndVerify();
    }

    test('on a server that uses no transactions', async () => {
      await expect(crashOftenWith(sabotage('async (work) => work()'))).rejects.toThrow(/toEqual/);
    });

    test('on a server that answers before it commits', async () => {
      const late = 'new Promise((resolve) => setTimeout(resolve, 50))';
      const hasty = `(work) => this.db.inTransaction ? real(work) : new Promise((answer, refuse) =>
        real(async () => { answer(await work()); await ${late}; }).catch(refuse))`;
      await expect(crashOftenWith(sabotage(hasty))).rejects.toThrow(/toEqual|unknown-upload/);
    });

    test('on an article that has lost a part', async () => {
      await open(1);
      while (!(site.writers[0].tally.edit && site.writers[0].tally.upload)) await site.writers[0].write();
      await site.verify();
      for (const [damage, fault] of [
        ["SOC_METADATA_ITEMS WHERE OBJECT_TYPE = 'newsPageVersion'", 'a version without its item'],
        ['WIKI_PAGE_VERSIONS', 'a page without the version of its text'],
        ['FILES_CHUNKS', 'a file without all its bytes'],
        ['WIKI_PAGES', 'an item without its page'],
      ]) {
        await runSql(site.database, [`DELETE FROM ${damage}`]);
        expect(await faultsIn(site.database)).toContainEqual(expect.stringContaining(fault));
      }
    });
  });
});
