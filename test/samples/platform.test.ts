import { readFileSync } from 'node:fs';
import { component, Properties } from 'mortise';
import { CacheService } from 'mortise/addons/cache';
import { Clock, ManualClock } from 'mortise/addons/commons';
import { InitialContextInitializer, Reference } from 'mortise/addons/naming';
import { JobSchedulerService } from 'mortise/addons/scheduler';
import { startApp } from '../support/app.js';
import { shared } from '../support/shared.js';

const corpus = (path) => readFileSync(shared(`conformance/corpus/${path}`));
const COMMONS = 'commons/commons-extension-webapp/src/main/webapp/WEB-INF/conf/commons-extension';
const SOCIAL = 'social/extension/war/src/main/webapp/WEB-INF/conf/social-extension/social';

let app;
afterEach(() => app?.close());

test.each(['extensions/naming.xml', 'conf/configuration.xml'])('naming.xml boots unchanged as %s', async (path) => {
  const files = { [path]: readFileSync(shared('samples/documented/naming.xml')) };
  app = await startApp({ addons: ['naming', 'persistence'], files });
  const naming = () => app.get(InitialContextInitializer);
  expect(app.kernel.diagnostics).toEqual([]);
  expect(['factory.initial', 'provider.url'].map((name) => app.get(Properties).get(`java.naming.${name}`))).toEqual([
    'org.exoplatform.services.naming.SimpleContextFactory',
    'rmi://localhost:9999',
  ]);
  await expect(naming().getInitialContext().lookup('jdbcjcr')).rejects.toThrow(
    /no driver for jdbc:hsqldb\. The drivers are jdbc:sqlite:.* and jdbc:postgresql:/,
  );

  const factory = 'org.apache.commons.dbcp.BasicDataSourceFactory';
  const reference = new Reference('javax.sql.DataSource', factory, { url: 'jdbc:sqlite:own.db' });
  naming().getInitialContextBinder().bind('own', reference);
  expect(readFileSync(`${app.home}/data/bind-references.xml`, 'utf8')).toContain('bind-name="own"');
  await app.restart();
  const connection = await (await naming().getInitialContext().lookup('own')).getConnection();
  expect(await connection.query('SELECT 1 AS one')).toEqual([{ one: 1 }]);
});

test.each(['all', 'cluster'])("eXo's cache files set their regions' limits under the profile %s", async (profile) => {
  app = await startApp({
    addons: ['cache'],
    profiles: [profile],
    properties: { 'exo.cache.social.ProfileCache.MaxNodes': 2 },
    files: {
      'extensions/commons.xml': corpus(`${COMMONS}/cache-configuration.xml`),
      'extensions/social.xml': corpus(`${SOCIAL}/cache-configuration.xml`),
      'extensions/notes.xml': corpus('notes/notes-webapp/src/main/webapp/WEB-INF/conf/wiki/cache-configuration.xml'),
    },
  });
  const region = (name) => app.get(CacheService).getCacheInstance(`social.${name}`);
  expect(app.kernel.diagnostics).toEqual([]);
  expect(region('IdentityCache').statistics()).toMatchObject({ maxSize: 1100, liveTime: 86_400 });
  region('ProfileCache').putMap({ a: 1, b: 2, c: 3 });
  expect(region('ProfileCache').getCachedObjects()).toEqual([2, 3]);
});

test("eXo's notification jobs fire on their schedules once their classes are there", async () => {
  const xml = corpus(`${COMMONS}/notification-configuration.xml`);
  const fired = [];
  const classes = [...String(xml).matchAll(/name="job"\s+value="([^"]+)"/g)].map(([, name]) =>
    component(name)(
      class {
        execute({ jobName }) {
          fired.push(jobName);
        }
      },
    ),
  );
  const clock = new ManualClock(new Date(2030, 0, 1, 22, 58, 30));
  app = await startApp({
    addons: ['scheduler'],
    skipUnknown: true,
    classes,
    replace: [[Clock, clock]],
    files: { 'extensions/notifications.xml': xml },
  });
  await clock.advance(120_000);
  expect(fired).toEqual(['SendEmailNotificationJob', 'SendEmailNotificationJob']);
  expect(await app.get(JobSchedulerService).getAllJobs()).toMatchObject([
    { jobName: 'NotificationDailyJob', nextRun: new Date(2099, 11, 31, 0, 59, 59) },
    { jobName: 'NotificationWeeklyJob', lastRun: undefined },
    { jobName: 'SendEmailNotificationJob', nextRun: new Date(2030, 0, 1, 23, 1) },
  ]);
});
