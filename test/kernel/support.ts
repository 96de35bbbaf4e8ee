import { relative } from 'node:path';
import { component as named, createKernel, InitParams } from 'mortise';
import { makeHome } from '../support/home.js';

export const PORTAL = 'conf/portal/configuration.xml';
export const ROOT = 'conf/configuration.xml';

const tag = (name, content) => (content === undefined ? '' : `<${name}>${content}</${name}>`);

/** One statement a line, the first on line 2. */
export const configuration = (...statements) => ['<configuration>', ...statements, '</configuration>'].join('\n');
export const value = (name, text) => tag('value-param', tag('name', name) + tag('value', text));
export const object = (name, type, fields) =>
  tag('object-param', `${tag('name', name)}<object type="${type}">${fieldsXml(fields)}</object>`);
export const fieldsXml = (fields) =>
  Object.entries(fields)
    .map(([name, content]) => `<field name="${name}">${content}</field>`)
    .join('');
export const component = (type, { key, params, plugins, more = '' } = {}) =>
  tag(
    'component',
    tag('key', key) + tag('type', type) + tag('init-params', params) + tag('component-plugins', plugins) + more,
  );
export const plugin = (name, type, { method = 'addPlugin', priority, params } = {}) =>
  tag(
    'component-plugin',
    tag('name', name) +
      tag('set-method', method) +
      tag('type', type) +
      tag('priority', priority) +
      tag('init-params', params),
  );
export const external = (target, ...plugins) =>
  tag('external-component-plugins', tag('target-component', target) + plugins.join(''));

/** A class that writes each moment of its life to `log`. `methods` go on its prototype. */
export function recorder(name, log = [], { inject = [], ...methods } = {}) {
  class Recorder {
    static inject = [...inject, InitParams];
    plugins = [];
    constructor(...args) {
      Object.assign(this, { params: args.pop(), args });
      log.push(`new ${name}`);
    }
    addPlugin(added) {
      this.plugins.push(added);
      log.push(`attach ${added.name}`);
    }
    start() {
      log.push(`start ${name}`);
    }
    stop() {
      log.push(`stop ${name}`);
    }
  }
  Object.assign(Recorder.prototype, methods);
  return named(name)(Recorder);
}

/** Statements stand for the portal's file. */
const filesOf = (given) => (Array.isArray(given) ? { [PORTAL]: configuration(...given) } : given);

const kernels = [];
afterEach(() => Promise.allSettled(kernels.splice(0).map((kernel) => kernel.stop())));

export async function plan(files, options = {}) {
  const home = options.home ?? makeHome(filesOf(files));
  const kernel = await createKernel({ env: {}, ...options, home });
  kernels.push(kernel);
  return Object.assign(kernel, { home });
}

export async function boot(files, options = {}) {
  const kernel = await plan(files, options);
  await kernel.start();
  return kernel;
}

/** The errors and warnings of a home, with files relative to it. */
export async function diagnose(files, options = {}) {
  const home = options.home ?? makeHome(filesOf(files));
  const outcome = await createKernel({ env: {}, ...options, home }).catch((error) => error);
  if (!outcome.diagnostics) throw outcome;
  return outcome.diagnostics.map((found) => ({
    ...found,
    file: found.file.startsWith('/') ? relative(home, found.file) : found.file,
  }));
}

export const brief = (diagnostics) => diagnostics.map(({ severity, code, line }) => `${line} ${severity} ${code}`);

export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It should have been rejected.')),
    (error) => error,
  );
