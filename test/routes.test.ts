import { component } from 'mortise';
import { GET, Path, ResourceBinder } from 'mortise/addons/rest';
import { keyPair } from './addons/saml/keys.js';
import { startApp } from './support/app.js';
import { http } from './support/http.js';
import { USER_PROPERTIES } from './support/users.js';

let app;
let routes;

beforeAll(async () => {
  const saml = {
    'gatein.sso.enabled': true,
    'gatein.sso.sp.host': 'http://127.0.0.1',
    'gatein.sso.idp.url': 'http://127.0.0.1/never-visited',
    'gatein.sso.idp.certificate': 'idp.crt',
  };
  const files = { 'idp.crt': keyPair('provider').certificate };
  app = await startApp({ addons: 'all', properties: { ...USER_PROPERTIES, ...saml }, files });
  routes = app.get(ResourceBinder).routes();
});
afterAll(() => app?.close());

const nameOf = ({ method, path, resource, handler }) => `${method} ${path} (${resource}.${handler})`;

/** A path that the template matches. */
function fill(template) {
  return template.replace(/\{[^:{}]+(?::((?:[^{}]|\{[^{}]*\})+))?\}/g, (_variable, pattern = '.+') => {
    const candidates = ['1', 'a', 'a.a', 'a/a', ...(pattern.match(/[\w-]+/g) ?? [])];
    return candidates.find((text) => new RegExp(`^(?:${pattern.trim()})$`, 'u').test(text));
  });
}

function askAnonymously({ method, path, page, query, consumes }, base) {
  const url = `${page ? '' : base}/${fill(path).replace(/^\//, '')}`;
  const type = consumes.find((type) => !type.includes('*')) ?? 'application/json';
  const body = ['POST', 'PUT', 'PATCH'].includes(method) ? { headers: { 'content-type': type }, body: '{}' } : {};
  return http(app).request(method === '*' ? 'GET' : method, url, { query, ...body });
}

const isTurnedAway = ({ status, location }) =>
  status === 401 || (status === 302 && location.startsWith('/portal/sso?'));

/** The routes that give an anonymous caller anything but the demand to sign in, and are not declared public. */
async function leaksAmong(routes) {
  const leaks = [];
  for (const route of routes.filter(({ access }) => access !== 'public')) {
    for (const base of route.page ? [''] : ['/rest', '/portal/rest']) {
      const answer = await askAnonymously(route, base);
      if (!isTurnedAway(answer)) leaks.push(`${base} ${nameOf(route)}: ${answer.status}`);
    }
  }
  return leaks;
}

test('every route says who may use it', () => {
  expect(routes.map(({ resource }) => resource)).toEqual(
    expect.arrayContaining(['mortise.organization.UserRest', 'mortise.saml.SamlPages']),
  );
  expect(routes.filter(({ access }) => access === 'undeclared').map(nameOf)).toEqual([]);
});

test('no route answers an anonymous caller without being declared public', async () => {
  expect(await leaksAmong(routes)).toEqual([]);
});

test('under /rest/private not even the public ones do', async () => {
  for (const route of routes.filter(({ page }) => !page)) {
    expect([nameOf(route), (await askAnonymously(route, '/rest/private')).status]).toEqual([nameOf(route), 401]);
  }
});

test('no public route fails on an anonymous caller, or carries out a write for one', async () => {
  const faults = [];
  for (const route of routes.filter(({ access }) => access === 'public')) {
    const { status } = await askAnonymously(route, '/rest');
    const isWrite = !['GET', 'HEAD', 'OPTIONS', '*'].includes(route.method);
    if (status >= 500 || (isWrite && status < 300)) faults.push(`${nameOf(route)}: ${status}`);
  }
  expect(faults).toEqual([]);
});

test('the walk finds a route that was left open', async () => {
  @component('test.Forgotten')
  @Path('forgotten/{id:\\d+}')
  class Forgotten {
    @GET read() {
      return 'secret';
    }
  }
  const binder = app.get(ResourceBinder);
  binder.addResource(new Forgotten());
  const added = binder.routes().filter(({ resource }) => resource === 'test.Forgotten');
  expect(await leaksAmong(added)).toEqual(Array(2).fill(expect.stringMatching(/test.Forgotten.read\): 200$/)));
});
