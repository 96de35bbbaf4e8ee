import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { createKernel } from 'mortise';
import { Clock, ManualClock } from 'mortise/addons/commons';
import { InitialContextInitializer } from 'mortise/addons/naming';
import { JobSchedulerService } from 'mortise/addons/scheduler';
import { emptyDatabase } from '../servers/support.js';
import { onPostgres } from '../support/app.js';
import { mortise } from '../support/command.js';
import { makeHome } from '../support/home.js';
import { http } from '../support/http.js';
import { basic } from '../support/users.js';
import { answerTo } from './answers.js';
import { PAUSED_JOB } from './fill.js';
import { releases } from './releases.js';

const CONTENTS = '/content/rest/contents';

async function run(...args) {
  const { code, stderr } = await mortise(args);
  if (code !== 0) throw new Error(`mortise ${args[0]} failed:\n${stderr}`);
}

/** Every row of a home's SQLite database, with the name of its table. */
function rowsIn(home) {
  const db = new Sqlite(join(home, 'data/mortise.db'), { fileMustExist: true });
  try {
    const tables = db.prepare("SELECT name FROM pragma_table_list WHERE type = 'table' AND name NOT GLOB 'sqlite_*'");
    return tables
      .pluck()
      .all()
      .flatMap((table) => {
        const rows = db.prepare(`SELECT * FROM "${table}"`).all();
        return rows.map((row) => ({ table, row }));
      });
  } finally {
    db.close();
  }
}

describe.each(releases())('the home that release $version wrote', (release) => {
  const { now, answers } = JSON.parse(release.unzip('expected')['answers.json']);
  const wholeHome = () => makeHome(release.unzip('home'));
  const homeWithoutData = () =>
    makeHome(Object.fromEntries(Object.entries(release.unzip('home')).filter(([path]) => !path.startsWith('data/'))));

  /** At the moment when it was written, so that its logins, uploads and schedule still hold. */
  async function open(home, url = 'sqlite:mortise.db') {
    const clock = new ManualClock(now);
    const properties = { 'mortise.http.port': 0, 'mortise.database.url': url };
    const kernel = await createKernel({ home, env: {}, addons: 'all', properties, replace: [[Clock, clock]] });
    await kernel.start();
    return { kernel, clock };
  }

  async function expectWhole(home, url, meanwhile = async () => {}) {
    const { kernel, clock } = await open(home, url);
    try {
      // A later release may add fields.
      for (const { headers, ...answer } of answers) {
        const { path } = answer;
        expect({ path, ...(await answerTo(kernel.address, { path, headers })) }).toMatchObject(answer);
      }
      const jobs = await kernel.get(JobSchedulerService).getAllJobs();
      expect(jobs.filter(({ paused }) => paused)).toMatchObject([PAUSED_JOB]);
      expect(await kernel.get(InitialContextInitializer).getInitialContext().lookup('jdbc/kept')).toBeDefined();
      await meanwhile();
      await expectToGoOn(http(kernel.address, basic('mary')), clock);
    } finally {
      await kernel.stop();
    }
  }

  async function expectToGoOn(mary, clock) {
    const listed = async () => (await mary.get(CONTENTS)).body.news;
    const [before] = await listed();
    const posted = await mary.post(CONTENTS, { spaceId: before.spaceId, title: 'New', publicationState: 'posted' });
    const edited = await mary.put(`${CONTENTS}/${before.id}`, { summary: 'Edited' });
    expect([posted.status, edited.status]).toEqual([200, 200]);
    await clock.advance(900_000);
    expect((await listed()).map(({ title }) => title).sort()).toEqual(['Members', 'New', 'Scheduled', 'Second']);
    expect((await mary.get(`/portal/news/${before.id}`, { follow: true })).text).toMatch(/<html[^>]* lang="fr"/);
  }

  // No route shows some rows, such as the SAML assertions that were used.
  test('keeps every value of every row through its first start', async () => {
    const home = wholeHome();
    const before = rowsIn(home);
    await (await open(home)).kernel.stop();
    const after = rowsIn(home);
    const holds = (row, old) => Object.keys(old).every((key) => JSON.stringify(row[key]) === JSON.stringify(old[key]));
    const lost = before.filter((old) => !after.some(({ table, row }) => table === old.table && holds(row, old.row)));
    expect(before.length).toBeGreaterThan(100);
    expect(lost).toEqual([]);
  }, 180_000);

  test('opens whole, and so does a backup of it that is made while it serves', async () => {
    const [home, backup, restored] = [wholeHome(), join(makeHome(), 'backup'), homeWithoutData()];
    await expectWhole(home, undefined, () => run('backup', backup, home));
    await run('restore', backup, restored);
    await expectWhole(restored);
  }, 180_000);

  test('comes back whole from the backup that it wrote', async () => {
    const [home, url] = [homeWithoutData(), await emptyDatabase()];
    await run('restore', makeHome(release.unzip('backup')), home, `-Dmortise.database.url=${url}`);
    await expectWhole(home, url);
  }, 180_000);

  (onPostgres ? test : test.skip)(
    'opens whole on PostgreSQL after copy-database, and on SQLite again after a backup there',
    async () => {
      const [home, url, backup, restored] = [
        wholeHome(),
        await emptyDatabase(),
        join(makeHome(), 'b'),
        homeWithoutData(),
      ];
      await run('copy-database', url, home);
      await expectWhole(home, url, () => run('backup', backup, home, `-Dmortise.database.url=${url}`));
      await run('restore', backup, restored);
      await expectWhole(restored);
    },
    180_000,
  );
});
