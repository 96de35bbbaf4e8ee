import * as rest from 'mortise/addons/rest';
import {
  Body,
  Context,
  declareResource,
  DefaultValue,
  GET,
  HTTPMethod,
  Path,
  PathParam,
  POST,
  QueryParam,
  ResourceBinder,
  URITemplate,
} from 'mortise/addons/rest';
import { boot, declared, serve } from './support.js';

/** A class with one method, `run`, that answers with its arguments. */
function resource(name, classDecorators, ...decorators) {
  const type = class {
    run(...values) {
      return values;
    }
  };
  return declareResource(Object.defineProperty(type, 'name', { value: name }), classDecorators, { run: decorators });
}
const old = (name, template, verb = 'GET') => resource(name, [], HTTPMethod(verb), URITemplate(template));

const InRoot = resource('InRoot', [Path('in-root')], GET);
const served = serve([], { classes: [InRoot], rootXml: declared(InRoot) });
const { web } = served;
const binder = () => served.app.get(ResourceBinder);

test("root's components are bound too", async () => {
  expect((await web.get('/rest/in-root')).status).toBe(200);
});

test('a resource is bound and unbound while the server runs', async () => {
  const Live = resource(
    'Live',
    [Path('live/{id}')],
    GET,
    PathParam('id', 'int'),
    QueryParam('n', Number),
    DefaultValue('2'),
  );
  const instance = new Live();
  expect(binder().bind(instance)).toBe(true);
  expect(served.app.logs.at(-1)).toMatchObject({ level: 'info', message: 'Bind new ResourceContainer: Live' });
  expect((await web.get('/rest/live/1')).body).toEqual([1, 2]);
  expect(
    binder()
      .routes()
      .find(({ resource }) => resource === 'Live').access,
  ).toBe('undeclared');

  expect(binder().bind(new Live())).toBe(false);
  expect(() => binder().addResource(Live)).toThrow(rest.ResourcePublicationException);

  expect([binder().unbind(instance), binder().unbind(instance)]).toEqual([true, false]);
  expect((await web.get('/rest/live/1')).status).toBe(404);
  expect((await web.get('/rest/health')).status).toBe(200);
  expect([binder().bind(Live), (await web.get('/rest/live/1')).status, binder().unbind(Live)]).toEqual([
    true,
    200,
    true,
  ]);
});

test('a resource that conflicts leaves none of its routes behind', async () => {
  class Half {
    good() {}
    bad() {}
  }
  declareResource(Half, [], { good: [GET, Path('half')], bad: [GET, Path('health')] });
  expect(binder().bind(new Half())).toBe(false);
  expect((await web.get('/rest/half')).status).toBe(404);
});

test.each([
  ['/services/{id}/service1/', '/services/service1/{id}/', true],
  ['/a/{x:.*}', '/a/b/c', true],
  ['/a/{x:\\d+}', '/a/b', false],
  ['/a/{x}', '/a/{x}/b', false],
  ['/a/{x}/c', '/a/{x}/d', false],
])('pre-2.0 templates %s and %s conflict: %s', (first, second, conflicts) => {
  const types = [old('First', first), old('OtherVerb', second, 'PUT'), old('Second', second)];
  const bindAll = () => types.forEach((type) => binder().bind(type));
  if (conflicts) expect(bindAll).toThrow(rest.InvalidResourceDescriptorException);
  else expect(bindAll).not.toThrow();
  types.forEach((type) => binder().unbind(type));
});

test.each([
  [[GET, Path('{id}'), PathParam('idd')], 'Did you mean id?'],
  [[GET, Path('{id')], 'cannot be read'],
  [[GET, Path('a/:id')], 'Write a variable as {name}'],
  [[GET, Path('{id:(}')], 'bad regex'],
  [[QueryParam('q')], 'has no verb'],
  [[POST, Body, Body()], 'several parameters'],
  [[GET, Context], 'Context(Caller)'],
  [[GET, QueryParam('q', 'integer')], 'cannot make its parameter q'],
  [[GET, QueryParam('q', 'int'), DefaultValue('ten')], 'default value that does not fit'],
  [[GET, rest.Produces('json')], 'media type "json"'],
  [[GET, rest.RolesAllowed()], 'allows no role'],
  [[GET, rest.RolesAllowed('users'), rest.SkipAuthentication], 'is not public'],
  [[HTTPMethod('GET')], 'has no template'],
  [[HTTPMethod('FETCH'), URITemplate('x')], 'verb FETCH'],
  [[HTTPMethod('POST'), URITemplate('x'), Body], 'no input transformer'],
])('wrong declaration number %# is explained', (decorators, message) => {
  expect(() => binder().addResource(resource('Wrong', [], ...decorators))).toThrow(message);
});

test('an object with no routes, and a setter on a shared instance, are refused', () => {
  @Path('setter')
  class Setter {
    @QueryParam('q') set q(_value: string) {}
    @GET get() {}
  }
  expect(() => binder().addResource({})).toThrow('has no route');
  expect(() => binder().addResource(new Setter())).toThrow('multi-instance');
});

test('conflicts and faults stop the boot together, and name both declarations', async () => {
  const error = await boot([
    resource('A', [Path('same/{a}')], GET),
    resource('B', [Path('/same/{b}/')], POST),
    resource('C', [], GET, Path('same/{c}')),
    resource('Overlap', [Path('same/fixed')], GET),
    resource('D', [Path('d')]),
    resource('E', [Path('e')], GET, PathParam('id')),
  ]).catch((error) => error);
  expect(error.diagnostics.map(({ code, line }) => [code, line])).toEqual([
    ['route-conflict', 2],
    ['route-conflict', 3],
    ['bad-resource', 5],
    ['bad-resource', 6],
  ]);
  expect(error.diagnostics[0].message).toMatch(
    /test\.B \(.*configuration\.xml:2\).*test\.A \(.*configuration\.xml:1\)/,
  );
  expect(error.diagnostics[1].message).toMatch(/test\.C\.run \(.*:3\).*test\.A\.run \(.*:1\)/);
});
