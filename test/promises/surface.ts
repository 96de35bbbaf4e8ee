import { readFileSync } from 'node:fs';
import { jest } from '@jest/globals';
import { ResourceBinder } from 'mortise/addons/rest';
import { SchemaEditor } from '../../addons/persistence/schema/schema-editor.js';
import { openApiDocument } from '../../addons/rest/resources/open-api-document.js';
import { keyPair } from '../addons/saml/keys.js';
import { startApp } from '../support/app.js';
import { CHECKOUT, mortise } from '../support/command.js';
import { makeHome } from '../support/home.js';
import { USER_PROPERTIES } from '../support/users.js';
import { exportsOf } from './exports.js';
import { needs } from './lines.js';

/** Turns the addon saml on. Nothing visits these addresses. */
export const SAML = {
  'gatein.sso.enabled': true,
  'gatein.sso.sp.host': 'http://site.invalid',
  'gatein.sso.idp.url': 'http://provider.invalid/sso',
  'gatein.sso.idp.certificate': 'idp.crt',
};

const startEveryAddon = (properties = {}) =>
  startApp({
    addons: 'all',
    properties: { ...USER_PROPERTIES, ...SAML, ...properties },
    files: { 'idp.crt': keyPair('provider').certificate },
  });

async function printedBy(...args) {
  const { code, stdout, stderr } = await mortise(args, { cwd: makeHome() });
  if (code !== 0) throw new Error(`mortise ${args.join(' ')} failed:\n${stderr}`);
  return stdout;
}

async function types() {
  const { types } = JSON.parse(await printedBy('types', '--json', '-Dgatein.sso.enabled=true'));
  return types.flatMap(({ name, otherNames, params = [], fields = [], setMethods }) => {
    const members = [...params, ...fields];
    const facts = [
      ...members.flatMap(({ kind, name, aliases = [] }) => [name, ...aliases].map((name) => ` ${kind} ${name}`)),
      ...members.flatMap(({ kind, name, type = '' }) =>
        type.includes(' or ')
          ? type
              .replace(/^.* of /, '')
              .split(' or ')
              .map((word) => ` ${kind} ${name}=${word}`)
          : [],
      ),
      ...members.filter(({ required }) => required).map(({ kind, name }) => needs('', `${kind} ${name}`)),
      ...setMethods.map(({ name }) => ` set-method ${name}`),
    ];
    return [
      ...[name, ...otherNames].flatMap((name) => ['', ...facts].map((fact) => `type ${name}${fact}`)),
      ...members.flatMap(({ property }) => (property ? `property ${property}` : [])),
    ];
  });
}

/** The terms that a section of a help text lists. */
const termsOf = (help, section) =>
  [...(new RegExp(`^${section}:\n((?: .*\n)+)`, 'm').exec(help)?.[1] ?? '').matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm)].map(
    ([, term]) => term,
  );

/** Its flags, and its arguments by their place. */
function usageOf(command, help) {
  const flags = termsOf(help, 'Options').flatMap((term) => term.match(/(?<!\S)-[\w-]+/g));
  const operands =
    /^Usage: .*/m
      .exec(help)[0]
      .replace('[options]', '')
      .match(/[<[][\w.-]+[>\]]/g) ?? [];
  return [
    command,
    ...flags.map((flag) => `${command} ${flag}`),
    ...operands.flatMap((operand, index) => [
      `${command} (${index + 1})`,
      ...(operand.startsWith('<') ? [needs(command, `(${index + 1})`)] : []),
    ]),
  ];
}

async function commands() {
  const help = await printedBy('--help');
  const lines = usageOf('command', help);
  for (const term of termsOf(help, 'Commands')) {
    const [name] = term.split(' ');
    if (name !== 'help') lines.push(...usageOf(`command ${name}`, await printedBy(name, '--help')));
  }
  return lines;
}

/** The words and fields that a JSON schema takes. */
function inputsOf(schema, name) {
  const { enum: words = [], properties = {}, required = [], items, anyOf = [], oneOf = [] } = schema ?? {};
  return [
    name,
    ...words.map((word) => `${name}=${word}`),
    ...required.map((field) => needs(name, field)),
    ...Object.entries(properties).flatMap(([field, inner]) => inputsOf(inner, `${name}.${field}`)),
    ...[items ?? [], anyOf, oneOf].flat().flatMap((inner) => inputsOf(inner, name)),
  ];
}

/** What an endpoint declares that it takes. OpenAPI leaves pages out, so each is described as if it were none. */
function parametersOf(endpoint, route) {
  const { paths } = openApiDocument([{ ...endpoint, info: { ...endpoint.info, page: false } }]);
  const { parameters = [], requestBody } = Object.values(paths).flatMap(Object.values)[0] ?? {};
  return [
    ...parameters
      .filter((parameter) => parameter.in !== 'path')
      .flatMap(({ in: place, name, required, schema }) => [
        ...inputsOf(schema, `${route} ${place} ${name}`),
        ...(required ? [needs(route, `${place} ${name}`)] : []),
      ]),
    ...Object.values(requestBody?.content ?? {}).flatMap(({ schema }) => [
      ...inputsOf(schema, `${route} body`),
      ...(schema.required?.length ? [needs(route, 'body')] : []),
    ]),
  ];
}

/** A variable's name and pattern are no part of an address. */
async function routes() {
  const app = await startEveryAddon();
  const all = app.get(ResourceBinder).endpoints();
  await app.close();
  return all.flatMap((endpoint) => {
    const { method, page, path, query } = endpoint.info;
    const address = path.replace(/\{(?:[^{}]|\{[^{}]*\})*\}/g, '{}').replace(/^\//, '');
    const route = `${page ? 'page' : 'route'} ${method} /${address} ${new URLSearchParams(query)}`.trim();
    return [route, ...parametersOf(endpoint, route)];
  });
}

/** What package.json lets a user import and run. */
function entryPoints() {
  const { exports, bin } = JSON.parse(readFileSync(`${CHECKOUT}package.json`, 'utf8'));
  return [...Object.keys(exports), ...Object.keys(bin)].map((name) => `entry ${name}`);
}

/** One sorted line for each thing that a user may depend on. */
export async function surface() {
  const kinds = [entryPoints(), exportsOf(), await types(), await commands(), await routes()];
  return [...new Set(kinds.flat())].sort();
}

const RUNNERS = ['execute', 'query', 'queryOne', 'queryValue', 'queryValues'] as const;
/** What the editor asks by itself, about the tables and the migrations so far. */
const BOOKKEEPING = /^\s*SELECT\b.*\b(pragma_\w+|sqlite_schema|pg_\w+|MORTISE_MIGRATIONS)\b/s;

/** By contributor and in order, the statements that each migration runs on an empty database. */
export async function migrations(engine) {
  const calls = [];
  const spies = RUNNERS.map((name) => {
    const run = SchemaEditor.prototype[name];
    return jest.spyOn(SchemaEditor.prototype, name).mockImplementation(function (...args) {
      calls.push(args);
      return run.apply(this, args);
    });
  });
  try {
    await (await startEveryAddon(engine === 'sqlite' ? { 'mortise.database.url': 'sqlite:mortise.db' } : {})).close();
  } finally {
    spies.forEach((spy) => spy.mockRestore());
  }
  const [found, statements] = [{}, []];
  for (const [sql, params] of calls.filter(([sql]) => !BOOKKEEPING.test(sql))) {
    if (sql.startsWith('INSERT INTO MORTISE_MIGRATIONS')) {
      (found[params[0]] ??= []).push({ name: params[1], statements: statements.splice(0) });
    } else statements.push([sql.replace(/\s+/g, ' '), ...(params ?? [])].join(' -- '));
  }
  return found;
}
