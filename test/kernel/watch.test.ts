import { readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CHECKOUT, launch, serve } from '../support/command.js';
import { makeHome, writeFiles } from '../support/home.js';
import { component, configuration, value } from './support.js';

const XML = 'extensions/echo/conf/portal/configuration.xml';
const saying = (text) => configuration(component('Echo', { params: value('text', text) }));
const code = (start = '') => `import { component, InitParams } from 'mortise';
  import { GET, Path, PermitAll } from 'mortise/addons/rest';
  @component('Echo') @Path('/echo') export class Echo {
    constructor(private params: InitParams) {}
    start() { ${start} }
    @GET @PermitAll async read() {
      await new Promise((resolve) => setTimeout(resolve, 5));
      return { text: this.params.value('text') };
    }
  }`;
const echo = { 'extensions/echo/index.ts': code(), [XML]: saying('one') };
const watching = (home) => serve(home, ['--watch', '--addons=rest']);
const ask = async ({ url }) => (await (await fetch(`${url}/rest/echo`)).json()).text;

test('edits are applied, faults are printed, and no request fails meanwhile', async () => {
  const home = makeHome(echo);
  const server = await watching(home);
  const answers = new Set();
  let isOver = false;
  const callers = [1, 2, 3].map(async () => {
    while (!isOver) answers.add(await ask(server).catch(String));
  });

  writeFiles(home, { [XML]: saying('two') });
  await server.printed(/Mortise reloaded/);
  writeFiles(home, { [XML]: saying('broken').replace('Echo', 'Ecko') });
  await server.printed(/configuration.xml:2:\d+ error unknown-type[^]*keeps serving/, 'stderr');
  writeFiles(home, { [XML]: saying('three'), 'extensions/echo/index.ts': code('throw new Error("boom");') });
  await server.printed(/boom[^]*keeps serving/, 'stderr');
  expect(await ask(server)).toBe('two');
  writeFiles(home, { 'extensions/echo/index.ts': code() });
  await server.printed(/Mortise reloaded/);
  answers.add(await ask(server));

  isOver = true;
  await Promise.all(callers);
  expect([...answers].sort()).toEqual(['one', 'three', 'two']);
  expect((await server.stop()).code).toBe(0);
});

test('identical bytes cause no reload, and a real change through a swapped link does', async () => {
  const { [XML]: xml, ...rest } = echo;
  const home = makeHome({
    ...rest,
    'v1/portal/configuration.xml': xml,
    'v2/portal/configuration.xml': xml,
    'v3/portal/configuration.xml': saying('two'),
  });
  const pointAt = (version) => {
    symlinkSync(join(home, version), join(home, 'next'));
    renameSync(join(home, 'next'), join(home, 'extensions/echo/conf'));
  };
  pointAt('v1');
  const server = await watching(home);
  writeFiles(home, { 'extensions/echo/index.ts': readFileSync(join(home, 'extensions/echo/index.ts')) });
  pointAt('v2');
  await sleep(1000);
  expect(server.output.stdout).not.toContain('reloaded');
  pointAt('v3');
  await server.printed(/Mortise reloaded/);
  expect(await ask(server)).toBe('two');
  await server.stop();
});

test('200 reloads of every addon leak no timers, sockets, listeners or instances', async () => {
  const program = `import { createKernel } from '${CHECKOUT}dist/kernel/index.js';
    import { createHook } from 'node:async_hooks';
    const timers = new Set();
    createHook({ init: (id, type) => type === 'Timeout' && timers.add(id), destroy: (id) => timers.delete(id) }).enable();
    const kernel = await createKernel({ addons: 'all', properties: { 'mortise.http.port': 0, 'exo.super.password': 'correct horse' } });
    await kernel.start();
    const instances = [];
    async function measureAfter(reloads) {
      for (let n = 0; n < reloads; n++) {
        const portal = kernel.container();
        instances.push(...portal.components().map(({ key }) => new WeakRef(portal.get(key))));
        await kernel.reload();
      }
      await new Promise((resolve) => setTimeout(resolve, 500));
      gc();
      await new Promise((resolve) => setTimeout(resolve, 50));
      return {
        timers: timers.size,
        handles: process.getActiveResourcesInfo().sort(),
        listeners: process.eventNames().map((name) => process.listenerCount(name)),
        generationsAlive: Math.floor(instances.filter((instance) => instance.deref()).length / kernel.container().components().length),
      };
    }
    console.log(JSON.stringify([await measureAfter(5), await measureAfter(200)]));
    await kernel.stop();`;
  const home = makeHome({ ...echo, 'program.mjs': program });
  const { code, stdout, stderr } = await launch(process.execPath, ['--expose-gc', 'program.mjs'], { cwd: home }).ended;
  expect([code, stderr]).toEqual([0, '']);
  const [early, late] = JSON.parse(stdout);
  expect({ ...late, generationsAlive: 0 }).toEqual({ ...early, generationsAlive: 0 });
  expect(late.generationsAlive).toBeLessThanOrEqual(2);
}, 300_000);
