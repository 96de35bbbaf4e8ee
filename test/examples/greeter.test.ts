import { CHECKOUT, serve } from '../support/command.js';
import { makeHome } from '../support/home.js';

test('the greeter answers in its own language and in the one that a dropped file adds', async () => {
  const server = await serve(`${CHECKOUT}examples/greeter`, [`-Dexo.data.dir=${makeHome()}`]);
  const greet = (language) => fetch(`${server.url}/rest/greetings/${language}/Ada`);
  expect(await (await greet('en')).json()).toEqual({ text: 'Hello, Ada!' });
  expect(await (await greet('fr')).json()).toEqual({ text: 'Bonjour, Ada!' });
  expect((await greet('xx')).status).toBe(404);
  expect(await server.stop()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('warning') });
});
