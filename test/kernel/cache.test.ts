import { existsSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeHome, writeFiles } from '../support/home.js';
import { boot, brief, component, configuration, diagnose, PORTAL, recorder, value } from './support.js';

const CACHE = 'data/cache/boot.json';
const classes = [recorder('Holder')];
const holding = (text) => ({ [PORTAL]: configuration(component('Holder', { params: value('v', text) })) });
const read = async (home, options = {}) =>
  (await boot({}, { home, classes, ...options })).get('Holder').params.value('v');

test('planning writes nothing, a boot writes the cache, and a repeat boot leaves it alone', async () => {
  const home = makeHome(holding('a'));
  await diagnose({}, { home, classes });
  expect(existsSync(join(home, 'data'))).toBe(false);
  await read(home);
  const { ino } = statSync(join(home, CACHE));
  expect([await read(home), statSync(join(home, CACHE)).ino]).toEqual(['a', ino]);
});

test('an edit that keeps size and date is seen', async () => {
  const home = makeHome();
  for (const text of ['a', 'b']) {
    writeFiles(home, holding(text));
    utimesSync(join(home, PORTAL), 1000, 1000);
    expect(await read(home)).toBe(text);
  }
});

test("a changed variable is seen, and no variable's value is stored", async () => {
  const home = makeHome(holding('${db.password:unset}'));
  expect(await read(home, { properties: { 'db.password': 'hunter2' } })).toBe('hunter2');
  expect(readFileSync(join(home, CACHE), 'utf8')).not.toContain('hunter2');
  expect([await read(home, { env: { DB_PASSWORD: 'other' } }), await read(home)]).toEqual(['other', 'unset']);
});

test('a changed profile is seen', async () => {
  const extra = value('v', 'on').replace('<value-param', '$& profiles="x"');
  const home = makeHome({ [PORTAL]: configuration(component('Holder', { params: extra })) });
  expect([await read(home), await read(home, { profiles: ['x'] })]).toEqual([undefined, 'on']);
});

test('warnings and lines are the same from the cache', async () => {
  const home = makeHome({
    [PORTAL]: configuration('', component('Holder', { params: value('v', '1') + value('v', '2') })),
  });
  await read(home);
  expect(brief(await diagnose({}, { home, classes }))).toEqual(['3 warning repeated-name']);
  expect(brief(await diagnose({}, { home }))).toContain('3 error unknown-type');
});

test.each([
  ['cut short', (text) => text.slice(0, -20)],
  ['altered', (text) => text.replace('"right"', '"wrong"')],
  ['empty', () => ''],
])('a cache that is %s only costs time', async (_, damage) => {
  const home = makeHome(holding('right'));
  await read(home);
  const stored = readFileSync(join(home, CACHE), 'utf8');
  expect(damage(stored)).not.toBe(stored);
  writeFileSync(join(home, CACHE), damage(stored));
  expect(await read(home)).toBe('right');
});

test('so does a data folder that cannot be written', async () => {
  expect(await read(makeHome({ ...holding('a'), data: 'a file is in the way' }))).toBe('a');
});
