import { text } from 'node:stream/consumers';
import * as rest from 'mortise/addons/rest';
import {
  ContextParam,
  HeaderParam,
  HTTPMethod,
  InputTransformer,
  OutputTransformer,
  ProducedMimeTypes,
  QueryParam,
  QueryTemplate,
  Response,
  URITemplate,
} from 'mortise/addons/rest';
import { serve } from './support.js';

const { ok } = Response.Builder;

class Book {
  title = '';
  pages = 0;
}

class Pair {
  async readObject(stream) {
    [this.left, this.right] = (await text(stream)).split(',');
  }
  writeObject(stream) {
    stream.end(`${this.right},${this.left}`);
  }
}

class Shouting extends rest.InputEntityTransformer {
  async readFrom(stream) {
    return `${(await text(stream)).toUpperCase()} as ${this.getType().name}`;
  }
}

@URITemplate('/old/')
@InputTransformer(rest.StringInputTransformer)
@OutputTransformer(rest.StringOutputTransformer)
class Old {
  @HTTPMethod('GET') plain() {
    return ok('plain').build();
  }
  @HTTPMethod('GET') @QueryTemplate('a=1') one() {
    return ok('one').build();
  }
  @HTTPMethod('GET') @QueryTemplate('a=1&b=2') two() {
    return ok('two').build();
  }
  @HTTPMethod('GET') @ProducedMimeTypes('text/html') @QueryTemplate('page=yes') html() {
    return ok('<p>').build();
  }
  @HTTPMethod('GET') @ProducedMimeTypes('text/csv') @QueryTemplate('page=yes') csv() {
    return ok('p,').build();
  }

  @HTTPMethod('GET')
  @URITemplate('/context/')
  context(
    @ContextParam('host') host: string,
    @ContextParam('baseURI') base: string,
    @ContextParam('relURI') relative: string,
    @ContextParam('absLocation') absolute: string,
    @ContextParam('test') test: string,
    @ContextParam('toString') unknown: string,
    @QueryParam('q') q: string,
    @HeaderParam('x-none') header: number,
  ) {
    return ok({ host, base, relative, absolute, test, unknown, q, header })
      .transformer(new rest.JSONOutputTransformer())
      .build();
  }

  @HTTPMethod('POST') @URITemplate('string') string(body: string) {
    return Response.Builder.created('/old/1').entity(`${body}!`, 'text/plain').build();
  }
  @HTTPMethod('POST') @URITemplate('custom') @InputTransformer(Shouting) custom(body: string) {
    return ok(body);
  }
  @HTTPMethod('POST')
  @URITemplate('xml')
  @InputTransformer(rest.XMLInputTransformer)
  @OutputTransformer(rest.XMLOutputTransformer)
  xml(document) {
    return ok(document);
  }
  @HTTPMethod('POST')
  @URITemplate('dom')
  @InputTransformer(rest.XMLInputTransformer)
  @OutputTransformer(rest.XMLOutputTransformer)
  dom(document) {
    return ok(`<last>${document.getElementsByTagName('b').item(1).getAttribute('n')}</last>`);
  }
  @HTTPMethod('POST')
  @URITemplate('json')
  @InputTransformer(rest.JSONInputTransformer)
  @OutputTransformer(rest.JSONOutputTransformer)
  json(book: Book) {
    return ok(book);
  }
  @HTTPMethod('POST')
  @URITemplate('jaxb')
  @InputTransformer(rest.JAXBInputTransformer)
  @OutputTransformer(rest.JAXBOutputTransformer)
  jaxb(book: Book) {
    return ok(Object.assign(book, { pages: book.pages + 1 }));
  }
  @HTTPMethod('POST')
  @URITemplate('pair')
  @InputTransformer(rest.SerializableInputTransformer)
  @OutputTransformer(rest.SerializableOutputTransformer)
  pair(pair: Pair) {
    return ok(pair);
  }
}

class Untransformed {
  @HTTPMethod('GET') @URITemplate('bare') get() {
    return ok('text').build();
  }
  @HTTPMethod('DELETE') @URITemplate('bare') remove() {
    return Response.Builder.forbidden().build();
  }
}

const served = serve([Old, Untransformed], {
  xml: `<component><type>org.exoplatform.services.rest.ResourceDispatcher</type><init-params><properties-param>
    <name>context-params</name><property name="test" value="test_1"/></properties-param></init-params></component>`,
});
const { web } = served;
const post = (path, body) => web.request('POST', `/rest/old/${path}`, { body });
const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';

test.each([
  ['', 'plain'],
  ['a=2', 'plain'],
  ['a=1&c=3', 'one'],
  ['b=2&a=1', 'two'],
])('the fullest query template that fits ?%s wins', async (query, text) => {
  expect(await web.get(`/rest/old?${query}`)).toMatchObject({ type: 'text/plain', text });
});

test('produced types take part in matching', async () => {
  expect((await web.get('/rest/old?page=yes', { headers: { accept: 'text/csv' } })).text).toBe('p,');
  expect((await web.get('/rest/old?page=yes', { headers: { accept: 'text/html' } })).text).toBe('<p>');
});

test('context parameters are given, and what is absent is null', async () => {
  expect((await web.get('/rest/old/context/?z=1')).body).toEqual({
    host: '127.0.0.1',
    base: `${served.url}/rest`,
    relative: '/old/context/',
    absolute: `${served.url}/rest/old/context/`,
    test: 'test_1',
    unknown: null,
    q: null,
    header: null,
  });
});

test.each([
  ['string', 'été', 201, 'été!'],
  ['custom', 'hi', 200, 'HI as String'],
  ['xml', '<a x="&quot;">one <b>1 &lt; 2</b> two</a>', 200, `${XML}<a x="&quot;">one <b>1 &lt; 2</b> two</a>`],
  ['xml', Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?>\n<a>été</a>', 'latin1'), 200, `${XML}<a>été</a>`],
  ['xml', Buffer.from('\ufeff<a>été</a>', 'utf16le'), 200, `${XML}<a>été</a>`],
  ['dom', '<a><b n="1"/><b n="2"/></a>', 200, '<last>2</last>'],
  ['xml?format=json', '<a><b>1</b></a>', 200, '{"b":"1"}'],
  ['json', '{"title":"Emma"}', 200, '{"title":"Emma","pages":0}'],
  ['json?format=xml', '{"title":"Emma"}', 200, `${XML}<result><title>Emma</title><pages>0</pages></result>`],
  [
    'jaxb',
    '<book><title>007</title><pages>9</pages></book>',
    200,
    `${XML}<book><title>007</title><pages>10</pages></book>`,
  ],
  ['pair', 'a,b', 200, 'b,a'],
])('the transformers of %s', async (path, body, status, text) => {
  expect(await post(path, body)).toMatchObject({ status, text });
});

test.each([
  ['xml', '<a>'],
  ['json', '{'],
  ['jaxb', '<book><pages>many</pages></book>'],
])('a bad %s body is 400', async (path, body) => {
  expect((await post(path, body)).status).toBe(400);
});

test('an entity needs an output transformer, and the log says so', async () => {
  expect((await web.delete('/rest/bare')).status).toBe(403);
  expect((await web.get('/rest/bare')).status).toBe(500);
  expect(served.app.logs.at(-1).err.message).toContain('@OutputTransformer');
});

test('the pre-2.0 names are there to import', () => {
  expect(served.app.get(rest.ResourceDispatcher)).toBeInstanceOf(rest.RequestDispatcher);
  const made = rest.EntityTransformerFactory.newTransformer(Shouting);
  expect(made).toBeInstanceOf(rest.GenericInputEntityTransformer);
  expect(made).toBeInstanceOf(rest.GenericEntityTransformer);
  expect([rest.ProducedMimeType, rest.ContextParameter]).toEqual([ProducedMimeTypes, ContextParam]);
});
