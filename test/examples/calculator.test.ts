import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createKernel } from 'mortise';
import { http } from '../support/http.js';

const home = mkdtempSync(join(tmpdir(), 'calculator-'));
const logged = [];
let kernel;

beforeAll(async () => {
  cpSync(fileURLToPath(new URL('../../examples/calculator', import.meta.url)), home, { recursive: true });
  const log = (_fields, message) => logged.push(message);
  const logger = { debug() {}, info: log, warn: log, error: log };
  kernel = await createKernel({ home, env: {}, logger, properties: { 'mortise.http.port': 0 } });
  await kernel.start();
});

afterAll(async () => {
  await kernel?.stop();
  rmSync(home, { recursive: true });
});

const ask = (path) => http(kernel.address).get(`/rest/calculator/${path}`);

test.each([
  ['12/5/?operation=add', '12 + 5 = 17'],
  ['12/5/?operation=subtract', '12 - 5 = 7'],
  ['12/5/?operation=multiply', '12 * 5 = 60'],
  ['12/5/?operation=divide', '12 / 5 = 2'],
  ['-7/2?operation=divide', '-7 / 2 = -3'],
  ['9007199254740993/1?operation=add', '9007199254740993 + 1 = 9007199254740994'],
])('%s is %s', async (path, text) => {
  expect(await ask(path)).toMatchObject({ status: 200, type: 'text/plain', text });
});

test.each([
  ['12/0/?operation=divide', 400, 'Cannot divide by zero.'],
  ['12/five/?operation=add', 400, 'item2 must be a whole number, not "five"'],
  ['1.5/2/?operation=add', 400, 'item1 must be a whole number, not "1.5"'],
  ['%20/2/?operation=add', 400, 'item1 must be a whole number'],
  ['12/5/?operation=power', 404, '?operation=add or ?operation=subtract'],
  ['12/5/', 404, '?operation=divide'],
])('%s is a %i that says why', async (path, status, message) => {
  expect(await ask(path)).toMatchObject({ status, body: { message: expect.stringContaining(message) } });
});

test('answers in XML on request', async () => {
  expect((await ask('12/5/?operation=add&format=xml')).text).toContain('<result>12 + 5 = 17</result>');
});

test('logs that it was bound', () => {
  expect(logged).toContain('Bind new ResourceContainer: org.exoplatform.services.rest.example.Calculator');
});
