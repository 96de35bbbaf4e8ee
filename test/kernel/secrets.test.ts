import { component as named, field, param } from 'mortise';
import { mortise } from '../support/command.js';
import { makeHome } from '../support/home.js';
import { boot, component, configuration, diagnose, object, plan, PORTAL, recorder, value } from './support.js';
import { rejection } from './support.js';

const SECRET = 'hunter2';
const Login = Object.assign(named('Login')(class {}), { fields: { pin: field.int({ secret: true }) } });
const Vault = Object.assign(recorder('Vault'), {
  params: {
    pin: param.int({ secret: true, property: 'vault.pin' }),
    password: param.int(),
    login: param.object(Login),
  },
});
const classes = [Vault, Login, recorder('Any')];
const vault = (params) => [component('Vault', { params })];
const fields = (content) => [component('Any', { params: object('o', 'Any', content) })];
const entry = `<entry><key><string>password</string></key><value><int>${SECRET}</int></value></entry>`;

test.each([
  ['a param that its class calls secret', vault(value('pin', SECRET))],
  ['a field that its class calls secret', vault(object('login', 'Login', { pin: SECRET }))],
  [
    'the property behind such a param',
    { [PORTAL]: configuration(...vault()), 'conf/exo.properties': `vault.pin=${SECRET}` },
  ],
  ['a value far from its name', vault(value('password', SECRET).replace('<value>', `${'\n'.repeat(9)}$&`))],
  ['the same in a broken file', vault(value('password', `${SECRET} &`).replace('<value>', `${'\n'.repeat(9)}$&`))],
  ['bare text in a field', fields({ password: `${SECRET}</field><field name="password">${SECRET}x` })],
  ['a double', fields({ token: `<double>${SECRET}</double>` })],
  ["a map's entry", fields({ m: `<map type="java.util.HashMap">${entry}</map>` })],
  ['a line of code', { 'extensions/a/index.ts': `export const login = { password: '${SECRET}', at: nowhere };` }],
  ['an import', [`<import>https://me:${SECRET}@example.org/a.xml</import>`]],
])('no diagnostic shows %s', async (_, files) => {
  const found = await diagnose(files, { classes });
  expect(found[0].excerpt).toContain('******');
  expect(JSON.stringify(found)).not.toContain(SECRET);
});

test.each([
  [`postgres://me:a/${SECRET}@b@host/db`, 'postgres://me:******@host/db'],
  [`jdbc:oracle:thin:me/${SECRET}@host`, 'jdbc:oracle:thin:me/******@host'],
  [`host=h password=${SECRET} user=me`, 'host=h password=****** user=me'],
  [`https://host/?api_key=${SECRET}`, 'https://host/?api_key=******'],
  ['${login}', '******'],
  ['http://host:8080/~me@home', 'http://host:8080/~me@home'],
])('explain shows %s as %s', async (text, shown) => {
  const files = {
    [PORTAL]: configuration(component('Any', { params: value('a', text) })),
    'conf/exo.properties': `db.password=${SECRET}\nlogin=me \${db.password}`,
  };
  expect((await plan(files, { classes })).inspector.explain('Any').params[0].value).toBe(shown);
});

test("a failure's message hides the secrets that its class was given", async () => {
  const Failing = recorder('Failing', [], {
    start() {
      throw new Error(`${this.params.value('user')} cannot sign in with ${this.params.value('key')}`);
    },
  });
  const xml = component('Failing', { params: value('user', 'ada') + value('key', SECRET) });
  expect((await rejection(boot([xml], { classes: [Failing] }))).message).toContain('ada cannot sign in with ******.');
});

test('neither --stack nor types shows one', async () => {
  const cwd = makeHome({
    'extensions/a/index.ts': `import { component, InitParams, param } from 'mortise';
      @component('A') export class A {
        static params = { pin: param.string({ secret: true, default: '${SECRET}' }) };
        constructor(params: InitParams) { throw new Error(params.value('pin')); }
      }`,
    [PORTAL]: configuration(component('A', { params: value('pin', '${pin}') })),
  });
  const { stderr } = await mortise(['start', '--addons=none', '--stack', `-Dpin=${SECRET}`], { cwd });
  const { stdout } = await mortise(['types', '--addons=none', '--only=a'], { cwd });
  expect([stderr, stdout]).toEqual([expect.stringContaining('index.ts:4:'), expect.stringContaining('default ******')]);
  expect(stderr + stdout).not.toContain(SECRET);
});
