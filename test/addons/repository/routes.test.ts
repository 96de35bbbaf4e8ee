import { RepositoryService, urlPathOf } from 'mortise/addons/repository';
import { startApp } from '../../support/app.js';
import { http } from '../../support/http.js';
import { basic, withUsers } from '../../support/users.js';
import { article, CONTRIBUTOR, newFolder, svNode } from './support.js';

const API = '/rest/v1/repository';
let app, ann, bob, nobody, folder;

beforeAll(async () => {
  app = await startApp(withUsers({ ann: CONTRIBUTOR, bob: '' }, { addons: ['rest', 'repository'] }));
  [ann, bob, nobody] = [http(app, basic('ann')), http(app, basic('bob')), http(app)];
});
beforeEach(async () => (folder = await newFolder(app)));
afterAll(() => app?.close());

const at = (route, name) => `${API}/${route}/${urlPathOf(folder)}${name ? `/${encodeURIComponent(name)}` : ''}`;

test('a node is created, read, listed, queried, changed, copied, moved and removed', async () => {
  const name = 'é; 100% a?b#c.json';
  const created = await ann.post(at('nodes'), article(name));
  expect(created).toMatchObject({ status: 201, body: { name, primaryType: 'exo:article', revision: 1 } });
  expect((await nobody.get(at('nodes', name))).body).toEqual(created.body);
  expect((await nobody.get(`${API}/nodes/${created.body.id}`)).body).toEqual(created.body);
  expect((await nobody.get(`${at('nodes')}?tree=true`)).body.children).toEqual([created.body]);
  expect((await nobody.get(at('children'))).body).toEqual({ items: [created.body], size: 1, offset: 0, limit: 100 });
  const q = `SELECT * FROM exo:article WHERE exo:title = '${name}'`;
  expect((await bob.get(`${API}/query`, { query: { q } })).body.items).toEqual([created.body]);

  const change = { properties: { 'exo:title': 'New' }, revision: 1 };
  expect((await ann.patch(at('nodes', name), change)).body.title).toBe('New');
  expect((await ann.patch(at('nodes', name), change)).status).toBe(409);
  expect((await ann.post(at('copy', name), { parent: folder.id, name: 'b' })).status).toBe(201);
  expect((await ann.post(at('move', name), { parent: folder.path, name: 'c' })).body.name).toBe('c');
  expect((await ann.delete(at('nodes', 'b'))).status).toBe(204);
  expect((await ann.get(at('children'))).body.items).toMatchObject([{ name: 'c', title: 'New' }]);
});

test('versions and permissions', async () => {
  await ann.post(at('nodes'), article('a'));
  expect((await ann.post(at('versions', 'a'))).body).toMatchObject({ number: 1, author: 'ann' });
  await ann.patch(at('nodes', 'a'), { properties: { 'exo:title': 'b' } });
  expect((await ann.get(at('versions', 'a'))).body).toHaveLength(1);
  expect((await ann.get(`${at('versions', 'a')}?number=1`)).body.title).toBe('a');
  expect((await ann.post(`${at('restore', 'a')}?number=1`)).body.title).toBe('a');

  await ann.put(at('permissions', 'a'), { ann: ['add_node', 'set_property', 'remove'] });
  expect((await ann.get(at('permissions', 'a'))).body.inherited).toBe(false);
  expect((await bob.get(at('nodes', 'a'))).status).toBe(404);
  await ann.delete(at('permissions', 'a'));
  expect((await bob.get(at('nodes', 'a'))).status).toBe(200);
});

test('a file is uploaded, served so that it cannot run, and replaced', async () => {
  const file = (content) => ({ file: { name: 'page.html', type: 'text/html', content } });
  const { body } = await ann.upload(at('files'), file('<script>1</script>'));
  const session = app.get(RepositoryService).systemSession('live');
  const served = await nobody.get(session.fileUrl(await session.get(body.id)));
  expect([served.text, served.headers.get('content-disposition')]).toEqual([
    '<script>1</script>',
    'attachment; filename="page.html"',
  ]);
  const headers = { 'if-none-match': served.headers.get('etag'), 'cache-control': 'max-age=0' };
  expect((await nobody.get(at('files', 'page.html'), { headers })).status).toBe(304);
  await ann.request('PUT', at('files', 'page.html'), { multipart: file('second') });
  expect((await nobody.get(at('files', 'page.html'), { headers })).text).toBe('second');
  expect((await nobody.get(at('files'))).status).toBe(404);
});

test('system view goes out and comes in, in any encoding; a fault comes with its line', async () => {
  const send = (body, query = '') =>
    ann.request('POST', at('xml') + query, { body, headers: { 'content-type': 'application/xml' } });
  const utf16 = Buffer.from(`\ufeff${svNode('a', 'exo:article', { 'exo:title': 'Été' })}`, 'utf16le');
  expect((await send(utf16)).body.title).toBe('Été');
  const { text } = await ann.get(at('xml', 'a'));
  expect([(await send(text)).status, (await send(text, '?replace=true')).body.title]).toEqual([409, 'Été']);
  expect((await send(svNode('b', 'nt:folder', { colour: 'red' }))).body).toMatchObject({
    status: 400,
    details: { line: 3, property: 'colour' },
  });
});

test('writing takes a sign-in, even where anyone is granted it, and then the right', async () => {
  expect((await bob.post(at('nodes'), article('a'))).status).toBe(403);
  folder = await newFolder(app, { any: ['add_node', 'set_property', 'remove'] });
  expect((await nobody.post(at('nodes'), article('a'))).status).toBe(401);
  expect((await nobody.delete(at('nodes'))).status).toBe(401);
  expect((await bob.post(at('nodes'), article('a'))).status).toBe(201);
});

test.each([
  [{ name: 'a', typ: 'exo:article' }, 'typ'],
  [{ name: 'a', properties: { b: { c: 1 } } }, 'properties'],
  [{ name: 'a', permissions: { 'x:y': ['read'] } }, 'x:y'],
  [{ name: 'a', type: 'exo:article' }, 'exo:title'],
])('the body %j is a 400 that names %s', async (node, word) => {
  expect((await ann.post(at('nodes'), node)).body).toMatchObject({
    status: 400,
    message: expect.stringContaining(word),
  });
});

test('types are described with what they inherit', async () => {
  expect((await bob.get(API)).body).toMatchObject({
    name: 'repository',
    nodeTypes: expect.arrayContaining(['nt:file']),
  });
  expect((await bob.get(`${API}/types/nt:file`)).body.properties.map(({ name }) => name)).toContain('exo:owner');
  expect((await bob.get(`${API}/types/nt:none`)).status).toBe(404);
  expect((await bob.get(`${API}/nodes/nowhere/a`)).status).toBe(404);
});
