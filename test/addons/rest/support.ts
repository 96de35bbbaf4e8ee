import { connect } from 'node:net';
import { component, typeNamesOf } from 'mortise';
import { Authenticator, WebApplicationException } from 'mortise/addons/rest';
import { startTestKernel } from 'mortise/testing';
import { pluginXml } from '../../support/declare.js';
import { http } from '../../support/http.js';

export const DISPATCHER = 'org.exoplatform.services.rest.impl.RequestDispatcher';

const MEMBERSHIPS = {
  root: ['*:/platform/users', 'manager:/platform/administrators'],
  mary: ['member:/platform/users', 'member:/spaces/tea'],
  guest: ['member:/platform/guests'],
};

/** Knows three users, whose password is `secret`. */
@component('test.Basic')
export class TestAuthenticator extends Authenticator {
  authenticate(request) {
    const header = request.header('authorization');
    if (!header) return undefined;
    const [userName, password] = atob(header.slice('Basic '.length)).split(':');
    if (password !== 'secret') throw new WebApplicationException(401, 'Wrong name or password.');
    const memberships = MEMBERSHIPS[userName].map((text) => ({ type: text.split(':')[0], group: text.split(':')[1] }));
    return { userName, memberships, scheme: 'basic' };
  }
}

const named = (type) => typeNamesOf(type)[0] ?? typeNamesOf(component(`test.${type.name}`)(type))[0];

export const declared = (type, more = '') => `<component><type>${named(type)}</type>${more}</component>\n`;

export function plugin(setMethod, type, params = '', target = DISPATCHER) {
  const name = typeof type === 'string' ? type : named(type);
  return pluginXml(target, setMethod, name, params, name);
}

/** Boots `rest` with these components, and with the test authenticator. */
export function boot(components, { xml = '', classes = [], ...options } = {}) {
  classes.forEach(named);
  return startTestKernel({
    addons: ['rest'],
    classes: [...components, ...classes, TestAuthenticator],
    xml: components.map((type) => declared(type)).join('') + xml + plugin('addAuthenticator', TestAuthenticator),
    ...options,
  });
}

/** One boot for a whole test file. */
export function serve(components, options) {
  const served = {
    app: undefined,
    get url() {
      return this.app.url;
    },
  };
  beforeAll(async () => (served.app = await boot(components, options)));
  afterAll(() => served.app?.close());
  const web = http(served);
  return Object.assign(served, { web, root: web.as('root', 'secret'), mary: web.as('mary', 'secret') });
}

/** A socket to the test's own server, for what fetch will not send. */
export function socketTo({ url }) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  let received = '';
  socket.on('data', (chunk) => (received += chunk)).on('error', () => {});
  const closed = new Promise((resolve) => socket.on('close', () => resolve(received)));
  const until = async (text) => {
    while (!received.includes(text)) await new Promise((resolve) => socket.once('data', resolve));
    return received;
  };
  return { socket, closed, until };
}

export function rawGet(target, path, headers = '') {
  const { socket, closed } = socketTo(target);
  socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n${headers}\r\n`);
  return closed;
}

export function deferred() {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  return { promise, resolve };
}
