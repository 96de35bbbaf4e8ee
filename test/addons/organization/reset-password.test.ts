import { OrganizationService } from 'mortise/addons/organization';
import { startApp } from '../../support/app.js';
import { CHECKOUT, launch } from '../../support/command.js';
import { makeHome } from '../../support/home.js';
import { http } from '../../support/http.js';
import { basic, signIn, withUsers } from '../../support/users.js';

let app;
beforeAll(async () => {
  app = await startApp(withUsers({ john: '' }, { addons: ['rest'], properties: { 'mortise.signIn.attempts': 1 } }));
});
afterAll(() => app.close());

const statusOf = async (headers) => (await http(app, headers).get('/rest/v1/me')).status;

function reset(args = [], { input = '', home = app.home, properties = app.databaseProperties } = {}) {
  const defines = Object.entries({ ...properties, 'mortise.password.cost': 4 }).map((pair) => `-D${pair.join('=')}`);
  const command = [
    `${CHECKOUT}dist/kernel/cli.js`,
    'reset-password',
    home,
    '--addons=organization,rest',
    ...defines,
    ...args,
  ];
  const { child, ended } = launch(process.execPath, command, { stdio: 'pipe' });
  child.stdin.end(input);
  return ended;
}

test('beside a running server, it gives root a new password, ends its logins and lifts its lock-out', async () => {
  const login = await signIn(app, 'root');
  await statusOf(basic('root', 'forgotten'));
  expect(await statusOf(basic('root'))).toBe(429);
  const { stdout, ...rest } = await reset();
  expect(rest).toEqual({ code: 0, stderr: '' });
  const [, password] = /^Sign in as root with password: (\w{24})\n$/.exec(stdout);
  expect([await statusOf(basic('root', password)), await statusOf(login), await statusOf(basic('root'))]).toEqual([
    200, 401, 401,
  ]);
});

test('reads a password as Windows pipes it, and says that its user is disabled', async () => {
  const { users } = app.get(OrganizationService);
  await users.setEnabled('john', false);
  const { stdout } = await reset(['--user', 'john', '--password-stdin'], { input: '\ufeffchosen été\r\n' });
  expect(stdout).toMatch(/^The password of john is changed.\njohn is disabled/);
  await users.setEnabled('john', true);
  expect(await statusOf(basic('john', 'chosen été'))).toBe(200);
});

test.each([
  [['--user', 'jhon'], 'There is no user "jhon". No password was changed.'],
  [['--password-stdin'], 'A password may not be empty. No password was changed.'],
])('%j fails with one line', async (args, message) => {
  expect(await reset(args)).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
});

test('in a folder that never ran, it says where it made the user', async () => {
  const home = makeHome();
  expect((await reset([], { home, properties: {} })).stdout).toContain(
    `root was only now created, in the home ${home}.`,
  );
});
