import {
  Caller,
  Context,
  CookieParam,
  DefaultValue,
  FlagParam,
  GET,
  HeaderParam,
  LimitParam,
  OffsetParam,
  Path,
  PathParam,
  QueryParam,
  RestRequest,
  RolesExtractor,
} from 'mortise/addons/rest';
import { z } from 'zod';
import { declared, deferred, serve } from './support.js';

class Colour {
  name = '';
  static valueOf(text) {
    if (text !== 'red') throw new Error('secret detail');
    return Object.assign(new Colour(), { name: text });
  }
}

@Path('params')
class Params {
  @GET
  typed(
    @QueryParam('s') s: string,
    @QueryParam('n') n: number,
    @QueryParam('i', 'int') @DefaultValue('7') i: number,
    @QueryParam('b') b: boolean,
    @QueryParam('big') big: bigint,
    @QueryParam('d') d: Date,
    @QueryParam('list') list: string[],
    @QueryParam('set', 'int') set: Set<number>,
    @QueryParam('c') c: Colour,
    @QueryParam('u') u: URL,
  ) {
    return { s, n, i, b, big, d, list, set, c, u };
  }

  @GET
  @Path('checked')
  checked(
    @QueryParam('limit', { type: 'int', min: 1, max: 50, default: 20 }) limit: number,
    @QueryParam('sort', { oneOf: ['date', 'name'], required: true }) sort: string,
    @QueryParam('ids', z.array(z.number().int()).max(2).optional()) ids,
  ) {
    return { limit, sort, ids };
  }

  @GET
  @Path('page')
  page(@OffsetParam() offset, @LimitParam(20, { min: 1, max: 50 }) limit, @FlagParam('all') all) {
    return { offset, limit, all };
  }

  @GET
  @Path('other/{id}')
  other(
    @PathParam('id', { type: 'int' }) id,
    @HeaderParam('X-Count') count: number,
    @CookieParam('seen') seen: string,
  ) {
    return { id, count, seen };
  }

  @GET
  @Path('context')
  context(@Context request: RestRequest, @Context() caller: Caller, @Context(RolesExtractor) roles) {
    const { base, locale, locales, clientAddress, origin } = request;
    return {
      base,
      locale,
      locales,
      clientAddress,
      origin,
      user: caller.userName,
      isComponent: roles instanceof RolesExtractor,
    };
  }
}

const [firstArrived, secondDone] = [deferred(), deferred()];

@Path('shared')
class Shared {
  @QueryParam('who') who: string = 'nobody';
  #calls = 0;

  @GET async get() {
    if (this.who === 'first') await (firstArrived.resolve(), secondDone.promise);
    return { who: this.who, calls: ++this.#calls };
  }
}

@Path('fresh')
class Fresh {
  seen = [];
  @QueryParam('who') set who(who: string) {
    this.seen.push(who);
  }
  @GET get() {
    return this.seen;
  }
}

const served = serve([Params, Shared], {
  classes: [Fresh],
  xml: declared(Fresh, '<multi-instance>true</multi-instance>'),
});
const { web, mary } = served;

test("texts become the parameters' types", async () => {
  const query =
    's=007&n=1.5e1&i=-3&b=TRUE&big=9007199254740993&d=2030-07-01T09:00+02:00&list=a&list=b&set=1&set=1&c=red&u=http://a/';
  expect((await web.get(`/rest/params?${query}`)).body).toEqual({
    s: '007',
    n: 15,
    i: -3,
    b: true,
    big: '9007199254740993',
    d: '2030-07-01T07:00:00.000Z',
    list: ['a', 'b'],
    set: [1],
    c: { name: 'red' },
    u: 'http://a/',
  });
});

test('an absent or blank value is the default, nothing, or an empty list', async () => {
  expect((await web.get('/rest/params')).body).toEqual({ i: 7, list: [], set: [] });
  expect((await web.get('/rest/params?s=&n=&i=&d=')).body).toEqual({ s: '', i: 7, list: [], set: [] });
});

test.each([
  'n=abc',
  'n=0x10',
  'n=1e999',
  'i=1.5',
  'i=9007199254740993',
  'b=maybe',
  'big=1.0',
  'd=2030-02-30',
  'd=tomorrow',
  'set=1&set=x',
  'c=blue',
  'u=::',
])('a query with %s is 404, naming the parameter', async (query) => {
  const { status, body } = await web.get(`/rest/params?${query}`);
  expect([status, body.message]).toEqual([404, expect.stringContaining(`parameter ${query.split('=')[0]} must be`)]);
});

test.each([
  ['sort=date&limit=51', 'limit must be a whole number from 1 up to 50, not "51"'],
  ['sort=date&limit=x', 'limit must be a whole number'],
  ['sort=size', 'one of date, name'],
  ['', 'sort is required'],
  ['sort=date&ids=1&ids=x', 'ids is not valid'],
  ['sort=caf%E9', 'not UTF-8'],
])('a declared constraint makes %s a 400', async (query, message) => {
  expect(await web.get(`/rest/params/checked?${query}`)).toMatchObject({
    status: 400,
    body: { message: expect.stringContaining(message) },
  });
});

test('a schema gets numbers and lists from the query', async () => {
  expect((await web.get('/rest/params/checked?sort=name&ids=4')).body).toEqual({ limit: 20, sort: 'name', ids: [4] });
});

test('headers and cookies convert; a bad header is 400 and a bad path value 404', async () => {
  const get = (id, count) =>
    web.get(`/rest/params/other/${id}`, { headers: { 'x-count': count, cookie: 'a=%; seen=x%20y' } });
  expect((await get(1, '2')).body).toEqual({ id: 1, count: 2, seen: 'x y' });
  expect((await get(1, 'many')).status).toBe(400);
  expect((await get('one', '2')).status).toBe(404);
});

test('@Context gives the request, the caller and components; forwarded headers are not believed', async () => {
  const headers = {
    'accept-language': 'de;q=0.5, fr-ca, <b>, it;q=0',
    'x-forwarded-for': '192.0.2.1',
    'x-forwarded-proto': 'https',
  };
  expect((await mary.get('/portal/rest/params/context', { headers })).body).toEqual({
    base: '/portal/rest',
    locale: 'fr-CA',
    locales: ['fr-CA', 'de'],
    clientAddress: '127.0.0.1',
    origin: served.url,
    user: 'mary',
    isComponent: true,
  });
});

test("each request sees its own value in a shared resource's field", async () => {
  const first = web.get('/rest/shared?who=first');
  await firstArrived.promise;
  expect((await web.get('/rest/shared?who=second')).body).toEqual({ who: 'second', calls: 1 });
  secondDone.resolve();
  expect((await first).body).toEqual({ who: 'first', calls: 2 });
  expect((await web.get('/rest/shared')).body.who).toBe('nobody');
});

test("a multi-instance resource's setter is called on a new instance", async () => {
  await web.get('/rest/fresh?who=a');
  expect((await web.get('/rest/fresh?who=b')).body).toEqual(['b']);
});

test('the parameters of a list have defaults and bounds', async () => {
  const page = (query) => web.get('/rest/params/page', { query });
  expect((await page({})).body).toEqual({ offset: 0, limit: 20, all: false });
  expect((await page({ offset: 3, limit: 50, all: true })).body).toEqual({ offset: 3, limit: 50, all: true });
  for (const query of [{ offset: -1 }, { limit: 0 }, { limit: 51 }, { all: 'perhaps' }]) {
    expect((await page(query)).status).toBe(400);
  }
});

test.each([
  [FlagParam, "@FlagParam('name')"],
  [OffsetParam, '@OffsetParam()'],
  [LimitParam, '@LimitParam(20)'],
])('one of them without its brackets is refused (%#)', (decorator, example) => {
  expect(() => decorator(Params.prototype, 'page', 0)).toThrow(`on Params.page must be written as in ${example}`);
});
