import { Readable } from 'node:stream';
import fc from 'fast-check';
import { parseXml } from 'mortise';
import {
  Body,
  FileParam,
  FormParam,
  MaxBodySize,
  Path,
  POST,
  RolesAllowed,
  type UploadedFile,
} from 'mortise/addons/rest';
import { z } from 'zod';
import { serve, socketTo } from './support.js';

const Order = z.object({
  title: z.string().min(1),
  paid: z.boolean().default(false),
  lines: z.array(z.object({ count: z.number().int() })).default([]),
});

class Point {
  x = 0;
  tags = [];
  describe() {
    return `${this.x + 1} ${this.tags.join()}`;
  }
}

@Path('bodies')
class Bodies {
  limit = 5;
  @POST @Path('echo') echo(body: object) {
    return { body };
  }
  @POST @Path('order') order(@Body(Order) order) {
    return order;
  }
  @POST @Path('optional') optional(@Body(Order.optional()) order) {
    return { order };
  }
  @POST @Path('point') point(@Body point: Point) {
    return point.describe();
  }
  @POST @Path('text') text(text: string) {
    return { text };
  }
  @POST @Path('bytes') bytes(bytes: Buffer) {
    return bytes;
  }
  @POST @Path('small') @MaxBodySize((bodies) => bodies.limit) small(text: string) {
    return text;
  }
  @POST @Path('large') @MaxBodySize(100_000) large(text: string) {
    return text.length;
  }
  @POST @Path('form') form(@FormParam('name') name: string, @FormParam('n', ['int']) n, @FormParam('a[b]') ab: string) {
    return { name, n, ab };
  }
  @POST
  @Path('upload')
  @RolesAllowed('users')
  upload(@FileParam('file') files: UploadedFile[], @FormParam('note') note: string) {
    return { note, files: files.map(({ content, ...file }) => ({ ...file, hex: content.toString('hex', 0, 4) })) };
  }
}

const served = serve([Bodies], {
  properties: { 'mortise.http.maxBodySize': 10_000, 'mortise.http.maxUploadSize': 200_000 },
});
const { web, mary } = served;
const post = (route, body, type, headers) =>
  web.request('POST', `/rest/bodies/${route}`, { body, headers: { 'content-type': type, ...headers } });
const refusal = (status, text) => ({ status, body: { message: expect.stringContaining(text) } });
const [JSON_TYPE, XML, FORM] = ['application/json', 'application/xml', 'application/x-www-form-urlencoded'];

afterAll(() => expect(served.app.logs.filter(({ level }) => level === 'error')).toEqual([]));

test.each([
  [JSON_TYPE, '{"title":"007","paid":true,"lines":[{"count":2}],"extra":1}'],
  [XML, '<order paid="true"><title>007</title><lines><item><count>2</count></item></lines></order>'],
  ['text/xml', '<o:order xmlns:o="urn:o"><o:title>007</o:title><paid>1</paid><lines count="2"/></o:order>'],
])('a schema reads %s', async (type, body) => {
  expect((await post('order', body, type)).body).toEqual({ title: '007', paid: true, lines: [{ count: 2 }] });
});

test('a schema reads a form', async () => {
  expect((await web.form('/rest/bodies/order', { title: 'é', paid: 'on' })).body).toEqual({
    title: 'é',
    paid: true,
    lines: [],
  });
});

test('a schema failure names each field, and JSON is not coerced', async () => {
  const { status, body } = await web.post('/rest/bodies/order', { title: '', lines: [{ count: '2' }] });
  expect([status, body.details.map(({ field }) => field)]).toEqual([400, ['title', 'lines.0.count']]);
  expect(body.message).toContain('lines.0.count');
});

test('an empty body is 400 unless the schema allows it', async () => {
  expect(await web.post('/rest/bodies/order')).toMatchObject(refusal(400, 'needs a body'));
  expect(await web.post('/rest/bodies/echo')).toMatchObject(refusal(400, 'needs a body'));
  expect(await web.post('/rest/bodies/optional')).toMatchObject({ status: 200, body: {} });
});

test("a class's instance keeps its methods and the kinds of its fields", async () => {
  expect((await post('point', '{"x":1,"describe":0,"__proto__":{"x":5}}', JSON_TYPE)).text).toBe('2 ');
  expect((await post('point', '<p><x>4</x><tags>a</tags></p>', XML)).text).toBe('5 a');
  expect(await post('point', '{"tags":"a"}', JSON_TYPE)).toMatchObject(refusal(400, '"tags" must be of type array'));
  expect(await post('point', '[]', JSON_TYPE)).toMatchObject(refusal(400, 'must be a JSON object'));
});

test.each([
  ['{"a":', JSON_TYPE, 400, 'not valid JSON'],
  ['null', JSON_TYPE, 400, 'not null'],
  ['['.repeat(101) + ']'.repeat(101), JSON_TYPE, 400, 'limit of 100'],
  ['<a><b></a>', XML, 400, 'not valid XML'],
  ['<a/><b/>', XML, 400, 'one root'],
  ['<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', XML, 400, 'Entities'],
  ['<a>'.repeat(200) + '</a>'.repeat(200), XML, 400, '100'],
  [Buffer.from('{"a":"é"}', 'latin1'), JSON_TYPE, 400, 'not UTF-8'],
  ['{}', 'application/json; charset=klingon', 415, 'klingon'],
  ['{"a":1}', FORM, 415, 'Content-Type: application/json'],
  ['{"a":1}', 'text/plain', 415, 'Content-Type: application/json'],
  ['a=%E9', FORM, 400, 'not UTF-8'],
  ['x', 'multipart/form-data', 400, 'multipart'],
  [
    '--b\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\ncut',
    'multipart/form-data; boundary=b',
    400,
    'multipart',
  ],
])('bad body number %# is refused with its cause', async (body, type, status, message) => {
  expect(await post('echo', body, type)).toMatchObject(refusal(status, message));
});

test('a compressed body is refused, and brackets in a string are not nesting', async () => {
  expect(await post('echo', '{}', JSON_TYPE, { 'content-encoding': 'gzip' })).toMatchObject(refusal(415, 'gzip'));
  expect((await web.post('/rest/bodies/echo', { a: `\\"${'['.repeat(200)}` })).status).toBe(200);
});

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeff{"a":"é€"}\r\n'), JSON_TYPE],
  ['UTF-16', Buffer.from('\ufeff{"a":"é€"}', 'utf16le'), JSON_TYPE],
  ['Latin-1 from Windows', Buffer.from('{"a":"é\x80"}', 'latin1'), `${JSON_TYPE}; charset="ISO-8859-1"`],
  ['JSON without a type', Buffer.from('{"a":"é€"}'), undefined],
  ['UTF-16 XML', Buffer.from('\ufeff<r><a>é€</a></r>', 'utf16le'), XML],
  [
    'declared Latin-1 XML',
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r><a>é&#8364;</a></r>', 'latin1'),
    XML,
  ],
])('%s is read', async (_, bytes, type) => {
  expect((await post('echo', bytes, type)).body).toEqual({ body: { a: 'é€' } });
});

test('a string or a Buffer receives the body as it is', async () => {
  expect((await post('text', '{not json', JSON_TYPE)).body).toEqual({ text: '{not json' });
  expect((await post('bytes', Buffer.of(0, 255))).bytes.toString('hex')).toBe('00ff');
});

test('the limit is stated, exact, and holds without Content-Length', async () => {
  expect((await post('text', 'x'.repeat(10_000))).status).toBe(200);
  expect(await post('text', 'x'.repeat(10_001))).toMatchObject(refusal(413, '10000 bytes'));
  expect(await post('text', Readable.from(Array(200).fill(Buffer.alloc(10_000))))).toMatchObject(
    refusal(413, '10000 bytes'),
  );
  expect(await post('text', Buffer.alloc(20_000_000))).toMatchObject(refusal(413, '10000 bytes'));
});

test('a route may have its own limit', async () => {
  expect(await post('small', '123456')).toMatchObject(refusal(413, '5 bytes'));
  expect((await post('large', 'x'.repeat(50_000))).body).toBe(50_000);
});

test('form fields read alike from both encodings', async () => {
  const fields = { name: 'Zoë & co', n: ['1', '2'], 'a[b]': 'c', __proto__: null };
  const expected = { name: 'Zoë & co', n: [1, 2], ab: 'c' };
  expect((await web.form('/rest/bodies/form', fields)).body).toEqual(expected);
  expect((await web.upload('/rest/bodies/form', fields)).body).toEqual(expected);
  expect((await web.form('/rest/bodies/form', { n: 'x' })).status).toBe(400);
  expect((await web.post('/rest/bodies/form', {})).status).toBe(415);
});

test('files arrive with their names, under the upload limit', async () => {
  const file = { name: 'été 日本.png', type: 'image/png', content: Buffer.alloc(50_000, 1) };
  expect(
    (await mary.upload('/rest/bodies/upload', { file: [file, { name: '../empty', content: '' }], note: 'hi' })).body,
  ).toEqual({
    note: 'hi',
    files: [
      { field: 'file', name: 'été 日本.png', mimeType: 'image/png', size: 50_000, hex: '01010101' },
      { field: 'file', name: 'empty', mimeType: 'application/octet-stream', size: 0, hex: '' },
    ],
  });
  expect(await mary.upload('/rest/bodies/upload', { file: Array(5).fill(file) })).toMatchObject(
    refusal(413, '200000 bytes'),
  );
  expect(await mary.upload('/rest/bodies/upload', { note: Array(1001).fill('') })).toMatchObject(
    refusal(413, 'limit of 1000'),
  );
  expect(await web.upload('/rest/bodies/form', { file })).toMatchObject(refusal(413, '10000 bytes'));
});

test('a client that waits is asked for its body only when it has the right', async () => {
  const head = (route) =>
    `POST /rest/bodies/${route} HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n`;
  const refused = socketTo(served);
  refused.socket.write(head('upload'));
  expect(await refused.closed).toMatch(/^HTTP\/1.1 401/);

  const { socket, until } = socketTo(served);
  socket.write(head('text'));
  await until('100 Continue');
  socket.end('hi');
  expect(await until('}')).toContain('{"text":"hi"}');
});

test('any JSON value comes back as well-formed XML', async () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('__proto__', 'constructor', 'xmlns', 'a:b', '1', '', ']]>', '\0', '\ud800', '\ufffe', 'item'),
  );
  const value = fc.dictionary(text, fc.oneof(text, fc.jsonValue({ maxDepth: 2 })), { maxKeys: 6 });
  await fc.assert(
    fc.asyncProperty(value, async (json) => {
      const { status, bytes } = await web.post('/rest/bodies/echo?format=xml', json);
      expect([status, parseXml(bytes, 'answer').root.children[0].children.length]).toEqual([
        200,
        Object.keys(json).length,
      ]);
    }),
    { seed: 4, numRuns: 100 },
  );
});

test('what format=xml writes reads back the same', async () => {
  const json = { 'a b\n"': '<&>\r\n', list: ['x'], lone: { item: 'y' }, nothing: null, entry: { key: 'k' } };
  const { text } = await web.post('/rest/bodies/echo?format=xml', json);
  expect((await post('echo', text, XML)).body).toEqual({ body: { body: json } });
});
