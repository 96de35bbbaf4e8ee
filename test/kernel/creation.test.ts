import { component as named } from 'mortise';
import { ExoCache } from 'mortise/addons/cache';
import { RequestFilter } from 'mortise/addons/rest';
import { component, configuration, diagnose, external, object, plugin, recorder, ROOT, value } from './support.js';

const SERVICES = 'org.exoplatform.services';
const needy = (Base = class {}) =>
  named('Needy')(
    class extends Base {
      static inject = ['Store'];
      execute() {}
      getObjectInstance() {}
    },
  );
const properties = (name, entries) =>
  `<properties-param><name>${name}</name>${Object.entries(entries)
    .map(([key, text]) => `<property name="${key}" value="${text}"/>`)
    .join('')}</properties-param>`;

test("a check can ask whether a class could be created, and root's cannot count on the portal", async () => {
  const Maker = Object.assign(recorder('Maker'), {
    check: (context) => context.checkCreation(context.classOf('Needy'), context.params.locate('makes')),
  });
  const classes = [Maker, needy(), recorder('Store')];
  const maker = component('Maker', { params: `\n${value('makes', 'Needy')}` });
  expect(await diagnose([maker, component('Store')], { classes })).toEqual([]);
  const files = { [ROOT]: configuration(maker), 'extensions/a.xml': configuration(component('Store')) };
  expect(await diagnose(files, { classes })).toMatchObject([
    { code: 'unknown-dependency', file: ROOT, line: 3, hint: expect.stringContaining('root cannot see') },
  ]);
});

test('a lifecycle plugin has its check too', async () => {
  const problem = { code: 'odd', message: 'It is odd.', hint: 'Even it.' };
  const classes = [Object.assign(recorder('Life'), { check: (context) => context.error(problem) })];
  const xml = '<container-lifecycle-plugin><type>Life</type></container-lifecycle-plugin>';
  expect(await diagnose([xml], { classes })).toMatchObject([{ ...problem, line: 2 }]);
});

test.each([
  {
    addon: 'scheduler',
    target: 'scheduler.JobSchedulerService',
    method: 'addPeriodJob',
    type: 'scheduler.PeriodJob',
    params: properties('job.info', { jobName: 'j', job: 'Needy', period: 1000 }),
  },
  {
    addon: 'naming',
    target: 'naming.InitialContextInitializer',
    method: 'addPlugin',
    type: 'naming.BindReferencePlugin',
    params: value('bind-name', 'n') + value('class-name', 'C') + value('factory', 'Needy'),
  },
  {
    addon: 'cache',
    target: 'cache.CacheService',
    method: 'addExoCacheConfig',
    type: 'cache.ExoCacheConfigPlugin',
    params: object('c', `${SERVICES}.cache.ExoCacheConfig`, {
      name: 'c',
      maxSize: '<int>1</int>',
      liveTime: '<int>1</int>',
      implementation: 'Needy',
    }),
    Base: ExoCache,
  },
  {
    addon: 'rest',
    target: 'rest.RequestHandler',
    method: 'addPlugin',
    type: 'rest.impl.RequestFilterComponentPlugin',
    params: value('f', 'Needy'),
    Base: RequestFilter,
  },
])('$addon checks the class that a param names', async ({ addon, target, method, type, params, Base }) => {
  const xml = external(`${SERVICES}.${target}`, plugin('p', `${SERVICES}.${type}`, { method, params: `\n${params}` }));
  const options = { addons: [addon], classes: [needy(Base), recorder('Store')] };
  expect(await diagnose([xml], options)).toMatchObject([
    { code: 'unknown-dependency', line: 3, message: 'Needy needs Store, and there is no such component.' },
  ]);
  const files = { [ROOT]: configuration(component('Store')), 'extensions/a.xml': configuration(xml) };
  expect(await diagnose(files, options)).toEqual([]);
});
