import { randomBytes } from 'node:crypto';
import { Clock, ManualClock } from 'mortise/addons/commons';
import { FileService, UploadService } from 'mortise/addons/files';
import { Database } from 'mortise/addons/persistence';
import { startApp } from '../../support/app.js';
import { http } from '../../support/http.js';
import { basic, withUsers } from '../../support/users.js';

const UPLOAD = '/portal/rest/upload';
const MIB = 1024 * 1024;
const HOUR = 3_600_000;
const PNG = Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR and the rest', 'latin1');
const DRAFT = { type: 'draft', id: 1, scope: 'space:1' };
const PAGE = { type: 'page', id: 1, scope: 'space:2' };

const clock = new ManualClock('2030-01-01T00:00:00Z');
let app;
let files;
let uploads;
let john;
let mary;

beforeAll(async () => {
  const properties = { 'mortise.upload.maxSize': '2', 'mortise.upload.maxUnused': '12' };
  app = await startApp(
    withUsers({ john: '', mary: '' }, { addons: ['files', 'rest'], properties, replace: [[Clock, clock]] }),
  );
  files = app.get(FileService);
  uploads = app.get(UploadService);
  [john, mary] = ['john', 'mary'].map((user) => http(app, basic(user)));
});
beforeEach(() => app.get(Database).execute('DELETE FROM FILES_FILES'));
afterAll(() => app.close());

const send = (file, api = john) => api.upload(UPLOAD, { file: { name: 'a.txt', content: 'text', ...file } });
const uploaded = async (file) => (await send(file)).body.uploadId;
const count = (table = 'FILES_FILES') => app.get(Database).queryValue(`SELECT COUNT(*) FROM ${table}`);
const store = (name, owner) => files.store({ name, content: Buffer.from(name) }, owner);
const namesOf = async (owner) => (await files.getFilesOf(owner)).map(({ name }) => name);

describe('an upload', () => {
  test.each([0, 1, MIB / 2, MIB / 2 + 1, 2 * MIB])('of %i bytes comes back as it was sent', async (size) => {
    const content = randomBytes(size);
    const { status, body } = await send({ name: 'data.bin', content });
    expect([status, body.name, body.size]).toEqual([200, 'data.bin', size]);
    const { bytes, headers } = await john.get(`${UPLOAD}/${body.uploadId}`);
    expect(bytes.equals(content)).toBe(true);
    expect(headers.get('content-length')).toBe(String(size));
  });

  test('needs a user, and is unknown to all but its sender', async () => {
    const id = await uploaded();
    expect((await send({}, http(app))).status).toBe(401);
    expect((await http(app).get(`${UPLOAD}/${id}`)).status).toBe(401);
    for (const api of [mary, http(app, basic('root'))]) {
      expect((await api.get(`${UPLOAD}/${id}`)).status).toBe(404);
      expect((await api.delete(`${UPLOAD}/${id}`)).status).toBe(404);
    }
    await expect(uploads.claim(id, 'mary', DRAFT)).rejects.toMatchObject({ code: 'unknown-upload' });
    expect((await john.delete(`${UPLOAD}/${id}`)).status).toBe(204);
    expect([await count(), await count('FILES_CHUNKS')]).toEqual([0, 0]);
  });

  test.each([
    ['a real image, whatever it is called', PNG, 'text/html', 'image/png', 'inline'],
    ['a page', '<script>x()</script>', 'text/html', 'text/html', 'attachment'],
    [
      'a page that calls itself an image',
      '<script>x()</script>',
      'image/png',
      'application/octet-stream',
      'attachment',
    ],
    ['an SVG', '<svg onload="x()"/>', 'image/svg+xml', 'image/svg+xml', 'attachment'],
    ['a PDF', '%PDF-1.7', 'application/pdf', 'application/pdf', 'attachment'],
  ])('that is %s cannot run as a page', async (_, content, declared, type, disposition) => {
    const answer = await john.get(`${UPLOAD}/${await uploaded({ content, type: declared })}`);
    expect(answer.type).toBe(type);
    expect(answer.headers.get('content-disposition')).toBe(`${disposition}; filename="a.txt"`);
    expect(answer.headers.get('x-content-type-options')).toBe('nosniff');
    if (/html|svg/.test(type)) expect(answer.headers.get('content-security-policy')).toContain('sandbox');
  });

  test.each([
    ['image/jpeg', '\xff\xd8\xff\xe0\0\x10JFIF'],
    ['image/gif', 'GIF89a\x01\0'],
    ['image/webp', 'RIFF\n\0\0\0WEBPVP8L'],
    ['image/avif', '\0\0\0\x1cftypavif'],
  ])('is known as %s by its bytes', async (mimeType, head) => {
    expect((await send({ content: Buffer.from(head, 'latin1') })).body).toMatchObject({ mimeType, isImage: true });
  });

  test('is checked again by the browser each time, and not sent twice', async () => {
    const path = `${UPLOAD}/${await uploaded()}`;
    const { headers } = await john.get(path);
    expect(headers.get('cache-control')).toBe('private, no-cache');
    const again = { headers: { 'if-none-match': headers.get('etag') } };
    expect([(await john.get(path, again)).status, (await mary.get(path, again)).status]).toEqual([304, 404]);
  });

  test.each([
    ['C:\\Users\\me\\été 2025.pdf', 'été 2025.pdf'],
    ['../../up.txt', 'up.txt'],
    ['e\u0301te\u0301.txt', 'été.txt'],
    ['photo\u202egpj.zip', 'photogpj.zip'],
    [' . ', 'file'],
    [`${'x'.repeat(300)}.txt`, `${'x'.repeat(224)}…${'x'.repeat(26)}.txt`],
  ])('called %s is kept as %s', async (name, kept) => {
    expect((await send({ name })).body.name).toBe(kept);
  });

  test.each(['setup.exe', 'SETUP.EXE', 'photo.png.exe', 'setup.exe. ', 'setup.e\u202exe'])(
    'called %j is refused',
    async (name) => {
      expect(await send({ name })).toMatchObject({ status: 400, body: { code: 'refused-file-type' } });
    },
  );

  test.each([2 * MIB + 1, 3 * MIB])('of %i bytes is refused, with the limit named', async (size) => {
    expect(await send({ content: Buffer.alloc(size) })).toMatchObject({
      status: 413,
      body: { message: expect.stringMatching(/limit of 2/) },
    });
    expect(await count()).toBe(0);
  });

  test('is exactly one file in a multipart body', async () => {
    const file = { name: 'a.txt', content: 'a' };
    for (const form of [{ note: 'no file' }, { file: [file, file] }]) {
      expect(await john.upload(UPLOAD, form)).toMatchObject({
        status: 400,
        text: expect.stringContaining('exactly one file'),
      });
    }
    expect((await john.post(UPLOAD, { file: 'a' })).status).toBe(415);
  });

  test('counts against its sender until it is used, also when many come at once', async () => {
    const answers = await Promise.all(Array.from({ length: 14 }, () => send()));
    expect(answers.filter(({ body }) => body.code === 'too-many-uploads')).toHaveLength(2);
    expect((await send({}, mary)).status).toBe(200);
    await uploads.claim(answers.find(({ status }) => status === 200).body.uploadId, 'john', DRAFT);
    expect((await send()).status).toBe(200);
  });

  test('takes no room once a later save has dropped it, and can still come back', async () => {
    const dropped = await uploaded();
    await uploads.claim(dropped, 'john', DRAFT);
    await files.holdOnly([], DRAFT);
    const statuses = [];
    for (let at = 0; at < 13; at++) statuses.push((await send()).status);
    expect(statuses).toEqual([...Array(12).fill(200), 413]);
    expect(String(await files.read((await uploads.claim(dropped, 'john', DRAFT)).id))).toBe('text');
  });

  test('is refused once the unused ones are ten times the largest size', async () => {
    for (let at = 0; at < 10; at++) await uploads.createUpload('john', { name: 'a', content: Buffer.alloc(2 * MIB) });
    expect(await send()).toMatchObject({ status: 413, text: expect.stringContaining('20 MiB') });
  });

  test('meets the rules of its use, and can be claimed again', async () => {
    const [text, image] = [await uploaded(), await uploaded({ content: PNG })];
    await expect(uploads.claim(text, 'john', DRAFT, { image: true })).rejects.toMatchObject({ code: 'not-an-image' });
    await expect(uploads.claim(image, 'john', DRAFT, { maxSize: 10 })).rejects.toMatchObject({ status: 413 });
    const file = await uploads.claim(image, 'john', DRAFT, { image: true });
    expect(await uploads.claim(image, 'john', DRAFT)).toEqual(file);
    expect(await files.getFilesOf(DRAFT)).toEqual([file]);
    expect(file).toMatchObject({ creator: 'john', isImage: true, size: PNG.length });
  });

  test('is dropped after a day by the job, unless something uses it', async () => {
    const [unused, used] = [await uploaded(), await uploaded({ name: 'used.txt' })];
    const { id } = await uploads.claim(used, 'john', DRAFT);
    await clock.advance(24 * HOUR - 1);
    expect((await john.get(`${UPLOAD}/${unused}`)).status).toBe(200);
    await clock.advance(1);
    expect(await john.get(`${UPLOAD}/${unused}`)).toMatchObject({ status: 404, body: { code: 'unknown-upload' } });
    await clock.advance(HOUR);
    expect([await count(), await count('FILES_UPLOADS')]).toEqual([1, 0]);
    expect(String(await files.read(id))).toBe('text');
  });
});

describe('a file', () => {
  test('goes with its last owner; a draft and a page of one number are different owners', async () => {
    const { id } = await store('a.txt', DRAFT);
    await files.share(DRAFT, PAGE);
    await files.release(DRAFT);
    expect(String(await files.read(id))).toBe('a.txt');
    await files.release(PAGE);
    expect([await files.getFile(id), await count('FILES_CHUNKS')]).toEqual([undefined, 0]);
    await expect(files.read(id)).rejects.toMatchObject({ status: 404 });
  });

  test('is let go when its owner holds only others, or when its scope is released', async () => {
    const [first] = [await store('a.txt', DRAFT), await store('b.txt', DRAFT), await store('c.txt', PAGE)];
    await files.holdOnly([String(first.id)], DRAFT);
    expect([await namesOf(DRAFT), await count()]).toEqual([['a.txt'], 2]);
    await files.releaseScope('space:1');
    expect([await namesOf(PAGE), await count()]).toEqual([['c.txt'], 1]);
    await files.holdOnly([], PAGE);
    expect(await count()).toBe(0);
  });

  test.each([999_999, 'abc', ''])('is not lost when its owner asks for the missing file %j', async (missing) => {
    await store('a.txt', DRAFT);
    await expect(files.holdOnly([missing], DRAFT)).rejects.toMatchObject({ status: 404 });
    expect(await namesOf(DRAFT)).toEqual(['a.txt']);
  });

  test('is stored and released only if the transaction commits', async () => {
    await store('kept.txt', PAGE);
    const work = app.get(Database).transaction(async () => {
      await store('undone.txt', DRAFT);
      await files.release(PAGE);
      throw new Error('Later failure');
    });
    await expect(work).rejects.toThrow('Later failure');
    expect([await namesOf(PAGE), await count()]).toEqual([['kept.txt'], 1]);
  });
});

test('the limits are published', async () => {
  expect((await john.get('/rest/upload')).body).toMatchObject({
    maxSize: 2 * MIB,
    maxUnused: 12,
    allowedExtensions: [],
  });
});

test('a list of allowed endings refuses all others, and works without the REST addon', async () => {
  const library = await startApp({
    addons: ['files'],
    properties: { 'mortise.upload.allowedExtensions': '*.PDF, .png;jpg' },
  });
  try {
    const upload = (name) => library.get(UploadService).createUpload('john', { name, content: PNG });
    await expect(upload('a.txt')).rejects.toThrow('These are: pdf, png, jpg.');
    const id = await upload('a.Pdf');
    await library.restart();
    expect(await library.get(UploadService).getUpload(id, 'john')).toMatchObject({ name: 'a.Pdf' });
  } finally {
    await library.close();
  }
});
