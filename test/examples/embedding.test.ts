import { CHECKOUT, launch } from '../support/command.js';
import { makeHome } from '../support/home.js';

test('the embedding program prints only its own words, and ends by itself', async () => {
  const env = { EXO_DATA_DIR: makeHome() };
  const ended = await launch(process.execPath, [`${CHECKOUT}examples/embedding/main.mjs`, 'CHF'], { env }).ended;
  expect(ended).toEqual({ code: 0, stdout: 'Sold tea for 3 CHF\n', stderr: '' });
});
