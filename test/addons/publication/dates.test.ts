import { Clock, ManualClock } from 'mortise/addons/commons';
import { WCMPublicationService } from 'mortise/addons/publication';
import { RepositoryService } from 'mortise/addons/repository';
import { JobSchedulerService } from 'mortise/addons/scheduler';
import { onPostgres, startApp } from '../../support/app.js';
import { ADMIN, withUsers } from '../../support/users.js';
import { article, nodeTypesXml, sessionOf } from '../repository/support.js';
import { contextsXml, jobXml, lifecycleXml, STAFF } from './support.js';

const HOUR = 3_600_000;
const clock = new ManualClock('2030-01-01T00:00:00Z');
const JOBS = jobXml('archive', {
  fromState: 'unpublished',
  toState: 'archived',
  predefinedPath: 'collaboration:/documents',
});
const PASSING =
  nodeTypesXml('war:/types.xml') +
  lifecycleXml('passing', { draft: {}, published: {} }) +
  contextsXml({ name: 'a', nodetype: 't:passing', lifecycle: 'passing' });
const options = withUsers(
  { ...STAFF, admin: ADMIN },
  {
    addons: ['publication'],
    xml: JOBS + PASSING,
    files: { 'types.xml': '<nodeTypes><nodeType name="t:passing"/></nodeTypes>' },
    replace: [[Clock, clock]],
  },
);
let app;

beforeAll(async () => (app = await startApp(options)));
afterAll(() => app?.close());

const system = (mode) => app.get(RepositoryService).systemSession(mode);
const change = (node, state, dates) => app.get(WCMPublicationService).changeState(system(), node, state, dates);
const statusOf = (node) => app.get(WCMPublicationService).getStatus(system(), node);
const stage = async (name, dates, parent = '/sites') =>
  change(await system().create(parent, article(name)), 'staged', dates);
const inHours = (hours) => new Date(clock.millis() + hours * HOUR);
const isLive = async (node) => (await system('live').find(node)) !== undefined;
const run = (jobName, groupName = 'publication') => app.get(JobSchedulerService).executeJob({ jobName, groupName });
const [publish, unpublish] = [() => run('changeStateJobToPublished'), () => run('changeStateJobToUnpublished')];

test('what has no start date is published and what has no end stays; the trash and other states are left', async () => {
  const nodes = [
    await stage('dateless'),
    await stage('future', { startDate: inHours(1000) }),
    await stage('trashed', {}, await system().ensureFolder('/Trash')),
    await change(await system().create('/sites', article('approved')), 'approved', { startDate: inHours(-1) }),
  ];
  await publish();
  await unpublish();
  expect(await Promise.all(nodes.map(isLive))).toEqual([true, false, false, false]);
});

test('after downtime the jobs catch up, remove the dates they used, and never show what is over', async () => {
  const starts = await stage('starts', { startDate: inHours(1), endDate: inHours(100) });
  const over = await stage('over', { startDate: inHours(1), endDate: inHours(2) });
  const ends = await change(await stage('ends', { endDate: inHours(2) }), 'published');
  const endDate = inHours(100);
  await app.kernel.stop();
  clock.set(inHours(48));
  await app.restart();
  await clock.advance(1);
  expect(await statusOf(starts)).toMatchObject({
    state: 'published',
    startDate: undefined,
    endDate,
    lastUser: undefined,
  });
  expect(await statusOf(ends)).toMatchObject({ state: 'unpublished', endDate: undefined, liveVersion: undefined });
  expect((await statusOf(over)).history.map(({ state }) => state)).toEqual([
    'enrolled',
    'draft',
    'staged',
    'unpublished',
  ]);
}, 30_000);

test('a live version ends on its date while the next is written, and that one does not then go live for ever', async () => {
  const [drafted, staged] = await Promise.all(
    ['drafted', 'restaged'].map(async (name) => change(await stage(name, { endDate: inHours(1) }), 'published')),
  );
  await system().update(drafted, { properties: { 'exo:title': 'Next' } });
  await change(staged, 'staged');
  clock.set(inHours(2));
  await unpublish();
  await publish();
  expect([await isLive(drafted), await isLive(staged)]).toEqual([false, false]);
  expect(await statusOf(drafted)).toMatchObject({ state: 'draft', endDate: undefined, node: { title: 'Next' } });
});

test('more documents than one batch are all published', async () => {
  const children = Array.from({ length: 105 }, (_, index) => article(`a${index}`));
  const folder = await system().create('/sites', { name: 'many', children });
  for (const { name } of children) await change(`${folder.path}/${name}`, 'staged');
  await publish();
  expect((await system('live').children(folder)).size).toBe(105);
}, 120_000);

test('a declared job works within its folder', async () => {
  const [inside, outside] = [
    await change(await stage('old', {}, '/documents'), 'unpublished'),
    await change(await stage('old'), 'unpublished'),
  ];
  await run('archive', '');
  expect([(await statusOf(inside)).state, (await statusOf(outside)).state]).toEqual(['archived', 'unpublished']);
});

(onPostgres ? test : test.skip)(
  'of changes on two servers at once, one wins',
  async () => {
    const second = await startApp({ ...options, properties: { ...options.properties, ...app.databaseProperties } });
    try {
      const { id, revision } = await system().create('/sites', article('raced'));
      const publishOn = async (server) =>
        server
          .get(WCMPublicationService)
          .changeState(await sessionOf(server, 'publisher'), id, 'published', { revision });
      const results = await Promise.allSettled([app, second].map(publishOn));
      expect(results.map(({ reason }) => reason?.status).sort()).toEqual([409, undefined]);
      expect(await system().versions(id)).toHaveLength(1);
    } finally {
      await second.close();
    }
  },
  30_000,
);

test('when its type and lifecycle are gone a document stays online, and only an administrator takes it offline', async () => {
  const node = await change(await system().create('/sites', { name: 'orphan', type: 't:passing' }), 'published');
  app.write('conf/portal/configuration.xml', '<configuration/>');
  await app.restart();
  const unpublishAs = async (user) =>
    app.get(WCMPublicationService).changeState(await sessionOf(app, user), node, 'unpublished');
  await expect(unpublishAs('publisher')).rejects.toMatchObject({ status: 403 });
  expect(await isLive(node)).toBe(true);
  await unpublishAs('admin');
  expect(await isLive(node)).toBe(false);
}, 30_000);

test('publishing is refused with a new start date that is still to come, but may overtake a planned one', async () => {
  const node = await system().create('/sites', article('embargoed'));
  const startDate = inHours(5);
  await expect(change(node, 'published', { startDate })).rejects.toMatchObject({ code: 'start-ahead' });
  expect(await isLive(node)).toBe(false);
  await change(await change(node, 'staged', { startDate }), 'published', { startDate });
  expect(await isLive(node)).toBe(true);
});
