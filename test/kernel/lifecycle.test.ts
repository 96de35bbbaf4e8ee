import { setTimeout as sleep } from 'node:timers/promises';
import {
  boot,
  brief,
  component,
  configuration,
  external,
  plan,
  plugin,
  PORTAL,
  recorder,
  rejection,
  ROOT,
} from './support.js';

const never = () => new Promise(() => {});
const fail = () => {
  throw new Error('boom');
};
const shortDeadline = { 'mortise.deadline.ms': 50 };
const declared = (...types) => types.map((type) => component(type));
const only = (log, word) => log.filter((line) => line.startsWith(word)).map((line) => line.split(' ')[1]);

test('a component starts after its slow dependency has finished', async () => {
  const log = [];
  const start = () => sleep(20).then(() => log.push('start Templates'));
  const classes = [recorder('Menu', log, { inject: ['Templates'] }), recorder('Templates', log, { start })];
  await boot(declared('Menu', 'Templates'), { classes });
  expect(only(log, 'start')).toEqual(['Templates', 'Menu']);
});

test('an async set-method finishes before anything starts', async () => {
  const log = [];
  const addPlugin = ({ name, description }) => sleep(10).then(() => log.push(`${name}: ${description}`));
  const described = plugin('p', 'P').replace('<type>', '<description>d</description><type>');
  await boot([component('A', { plugins: described })], { classes: [recorder('A', log, { addPlugin }), recorder('P')] });
  expect(log).toEqual(['new A', 'p: d', 'start A']);
});

test('stop runs in reverse, portal before root; twice, or before start, it does nothing', async () => {
  const log = [];
  const files = { [ROOT]: configuration(component('R')), [PORTAL]: configuration(...declared('A', 'B')) };
  const kernel = await plan(files, { classes: ['R', 'A', 'B'].map((name) => recorder(name, log)) });
  await Promise.all([kernel.stop(), kernel.stop()]);
  expect(log).toEqual([]);
  await kernel.start();
  await Promise.all([kernel.stop(), kernel.stop()]);
  expect(only(log, 'stop')).toEqual(['B', 'A', 'R']);
});

test.each([
  ['throws', fail, '4 error start-failed', 'start() of C failed: boom.'],
  ['rejects', async () => fail(), '4 error start-failed', 'start() of C failed: boom.'],
  ['hangs', never, '4 error deadline-passed', 'start() of C did not finish within 1 s.'],
])('when a start %s, it is named and what had started is stopped in reverse', async (_, start, expected, message) => {
  const log = [];
  const classes = [recorder('A', log), recorder('B', log), recorder('C', log, { start }), recorder('D', log)];
  const properties = { 'mortise.deadline.ms': 1000 };
  const { diagnostics } = await rejection(boot(declared('A', 'B', 'C', 'D'), { classes, properties }));
  expect([brief(diagnostics), diagnostics[0].message]).toEqual([[expected], message]);
  expect([only(log, 'start'), only(log, 'stop')]).toEqual([
    ['A', 'B'],
    ['B', 'A'],
  ]);
});

test("a set-method that throws is named with the plugin's declaration, and nothing starts", async () => {
  const log = [];
  const classes = [recorder('A', log, { addPlugin: fail }), recorder('P', log)];
  const { diagnostics } = await rejection(boot([component('A'), external('A', plugin('p', 'P'))], { classes }));
  expect(diagnostics).toMatchObject([{ line: 3, message: 'addPlugin() of the plugin p of A failed: boom.' }]);
  expect(only(log, 'start')).toEqual([]);
});

test('a start that finishes after its deadline is stopped all the same', async () => {
  let finish, stopped;
  const wasStopped = new Promise((resolve) => (stopped = resolve));
  const Late = recorder('Late', [], {
    start: () => new Promise((resolve) => (finish = resolve)),
    stop: () => stopped(true),
  });
  await rejection(boot(declared('Late'), { classes: [Late], properties: shortDeadline }));
  finish();
  expect(await wasStopped).toBe(true);
});

test('stop goes on past a failure and a hang, and reports both', async () => {
  const log = [];
  const classes = [recorder('A', log), recorder('B', log, { stop: never }), recorder('C', log, { stop: fail })];
  const kernel = await boot(declared('A', 'B', 'C'), { classes, properties: { 'mortise.deadline.ms': 1000 } });
  const { diagnostics } = await rejection(kernel.stop());
  expect(brief(diagnostics)).toEqual(['4 error stop-failed', '3 error deadline-passed']);
  expect(only(log, 'stop')).toEqual(['A']);
});

test('a stop during the start ends it early and undoes it', async () => {
  const log = [];
  let stopping;
  const classes = [recorder('A', log, { start: () => void (stopping = kernel.stop()) }), recorder('B', log)];
  const kernel = await plan(declared('A', 'B'), { classes });
  await expect(kernel.start()).rejects.toThrow('stopped while it was starting');
  await stopping;
  expect(log).toEqual(['new A', 'new B', 'stop A']);
});

test('lifecycle plugins see the four moments, by ascending priority', async () => {
  const log = [];
  const watcher = (name, subject) =>
    recorder(
      name,
      [],
      Object.fromEntries(
        ['init', 'start', 'stop', 'destroy'].map((moment) => [moment + subject, () => log.push(`${moment} ${name}`)]),
      ),
    );
  const containerPlugin = (type, priority) =>
    `<container-lifecycle-plugin><type>${type}</type><priority>${priority}</priority></container-lifecycle-plugin>`;
  const manager = `<component-lifecycle-plugin><type>M</type>
    <manageable-components><component-type>A</component-type></manageable-components></component-lifecycle-plugin>`;
  const kernel = await boot([containerPlugin('Y', 2), containerPlugin('X', 1), manager, ...declared('A', 'B')], {
    classes: [
      watcher('X', 'Container'),
      watcher('Y', 'Container'),
      watcher('M', 'Component'),
      recorder('A', log),
      recorder('B'),
    ],
  });
  await kernel.stop();
  expect(log.join(', ')).toBe(
    'init X, init Y, new A, init M, start A, start M, start X, start Y, ' +
      'stop X, stop Y, stop M, stop A, destroy M, destroy X, destroy Y',
  );
});

test('kernels live side by side, and leave the process as it was', async () => {
  const listeners = () =>
    ['SIGINT', 'SIGTERM', 'exit', 'unhandledRejection'].map((name) => process.listenerCount(name));
  const before = listeners();
  const classes = [recorder('A')];
  const [first, second] = await Promise.all([1, 2].map(() => boot(declared('A'), { classes })));
  expect(first.get('A')).not.toBe(second.get('A'));
  await first.stop();
  expect([second.get('A').plugins, listeners()]).toEqual([[], before]);
});
