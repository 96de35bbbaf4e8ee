import { jest } from '@jest/globals';
import { ResourceBinder } from 'mortise/addons/rest';
import { SchemaEditor } from '../../addons/persistence/schema/schema-editor.js';
import { keyPair } from '../addons/saml/keys.js';
import { startApp } from '../support/app.js';
import { mortise } from '../support/command.js';
import { makeHome } from '../support/home.js';
import { USER_PROPERTIES } from '../support/users.js';
import { exportsOf } from './exports.js';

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

async function commands() {
  const lines = [];
  for (const term of termsOf(await printedBy('--help'), 'Commands')) {
    const [name] = term.split(' ');
    if (name === 'help') continue;
    const flags = termsOf(await printedBy(name, '--help'), 'Options').flatMap((term) => term.match(/(?<!\S)-[\w-]+/g));
    lines.push(`command ${name}`, ...flags.map((flag) => `command ${name} ${flag}`));
  }
  return lines;
}

/** A variable's name and pattern are no part of an address. */
async function routes() {
  const app = await startEveryAddon();
  const all = app.get(ResourceBinder).routes();
  await app.close();
  return all.map(({ method, page, path, query }) => {
    const address = path.replace(/\{(?:[^{}]|\{[^{}]*\})*\}/g, '{}').replace(/^\//, '');
    return `${page ? 'page' : 'route'} ${method} /${address} ${new URLSearchParams(query)}`.trim();
  });
}

/** One sorted line for each thing that a user may depend on. */
export async function surface() {
  return [...new Set([...exportsOf(), ...(await types()), ...(await commands()), ...(await routes())])].sort();
}

/** By contributor and in order, the statements that each migration runs on an empty database. */
export async function migrations(engine) {
  const execute = jest.spyOn(SchemaEditor.prototype, 'execute');
  try {
    await (await startEveryAddon(engine === 'sqlite' ? { 'mortise.database.url': 'sqlite:mortise.db' } : {})).close();
    const [found, statements] = [{}, []];
    for (const [sql, params] of execute.mock.calls) {
      if (sql.startsWith('INSERT INTO MORTISE_MIGRATIONS')) {
        (found[params[0]] ??= []).push({ name: params[1], statements: statements.splice(0) });
      } else statements.push([sql.replace(/\s+/g, ' '), ...(params ?? [])].join(' -- '));
    }
    return found;
  } finally {
    execute.mockRestore();
  }
}
