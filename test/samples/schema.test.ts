import { readdirSync } from 'node:fs';
import { CHECKOUT, launch, mortise } from '../support/command.js';
import { makeHome } from '../support/home.js';
import { shared } from '../support/shared.js';

const validate = (files, options = {}) =>
  launch('xmllint', ['--noout', '--nonet', '--schema', `${CHECKOUT}dist/kernel/configuration.xsd`, ...files], options)
    .ended;
const xmlIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.xml'))
    .map((name) => `${folder}/${name}`);

test('the schema accepts every real file that the kernel reads', async () => {
  const files = xmlIn(shared('conformance/corpus'));
  const results = (await mortise(['dump', ...files])).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const readable = files.filter((_, index) => !results[index].error);
  expect(readable.length).toBeGreaterThan(350);
  const { stderr } = await validate(readable);
  expect(stderr.split('\n').filter((line) => / error /.test(line))).toEqual([]);
  expect(stderr.match(/ validates$/gm)).toHaveLength(readable.length);
});

test("it accepts the addons' own files", async () => {
  const files = xmlIn(`${CHECKOUT}addons`).filter((path) => path.endsWith('/configuration.xml'));
  expect((await validate(files)).code).toBe(0);
});

test('it refuses a misspelt element', async () => {
  const cwd = makeHome({ 'a.xml': '<configuration><component><tpye>T</tpye></component></configuration>' });
  expect((await validate(['a.xml'], { cwd })).stderr).toContain("Element 'tpye': This element is not expected");
});
