import { Readable } from 'node:stream';
import { types } from 'node:util';
import { quoted } from 'mortise/addons/commons';
import type { ZodType } from 'zod';
import type { RestRequest } from '../http/request.js';
import { badRequest, WebApplicationException } from '../http/web-application-exception.js';
import { groupByName } from './forms.js';
import { parseJson } from './json.js';
import { essenceOf, FORM_TYPE, formatOf, JSON_TYPE, MULTIPART_TYPE } from './media-types.js';
import { coerce, coerceTexts, validate } from './schema.js';
import { dataOf, parseXmlBody } from './xml.js';

const CHECKED_KINDS = ['string', 'number', 'boolean', 'date', 'array'];

/** What a body parameter of this type receives unparsed, or `undefined` when it takes data. */
export function rawReaderOf(type: unknown): ((request: RestRequest) => Promise<unknown>) | undefined {
  if (type === String) return (request) => request.text();
  if (type === Buffer || type === Uint8Array) return (request) => request.bytes();
  return type === Readable ? async (request) => Readable.from([await request.bytes()]) : undefined;
}

/** A JSON, XML or form body as data, checked by the schema if there is one. */
export async function readData(request: RestRequest, type: unknown, schema?: ZodType): Promise<unknown> {
  if ((await request.bytes()).length === 0) {
    const absent = [undefined, {}].map((nothing) => schema?.safeParse(nothing)).find((result) => result?.success);
    if (absent) return absent.data;
    throw badRequest('missing-body', 'This route needs a body, such as JSON with Content-Type: application/json.');
  }
  const contentType = essenceOf(request.header('content-type') ?? JSON_TYPE);
  const isJson = formatOf(contentType) === 'json';
  const data = isJson ? parseJson(await request.text()) : await readTexts(request, contentType);
  if (!schema) return instanceOf(type, data, { fromTexts: !isJson });
  return validate(schema, isJson ? data : coerceTexts(schema, data), 'The body');
}

async function readTexts(request: RestRequest, contentType: string): Promise<unknown> {
  if (formatOf(contentType) === 'xml' || contentType.endsWith('+xml')) {
    const data = dataOf(await parseXmlBody(await request.bytes(), request.header('content-type')));
    return typeof data === 'string' && data.trim() === '' ? {} : data;
  }
  // curl labels whatever it posts as a form, unless it is told otherwise.
  const isMislabelled = contentType === FORM_TYPE && /^\s*[{[<]/.test(await request.text());
  if (isMislabelled || ![FORM_TYPE, MULTIPART_TYPE].includes(contentType)) {
    const message = `The body cannot be read as ${quoted(contentType)}. Send Content-Type: application/json or application/xml.`;
    throw new WebApplicationException(415, message);
  }
  return groupByName((await request.form()).fields);
}

/**
 * Data as the declared type. An instance takes the data's fields, each of the same kind as its initial value, and
 * never in place of a method.
 */
export function instanceOf(type: unknown, data: unknown, { fromTexts = false } = {}): unknown {
  if (typeof type !== 'function' || (type === Object && data !== null)) return data;
  const kind = kindOf(data);
  const expected = [Array, Number, Boolean, String].some((plain) => plain === type)
    ? type.name.toLowerCase()
    : 'object';
  if (kind !== expected) throw badRequest('invalid-input', `The body must be a JSON ${expected}, not ${kind}.`);
  if (kind !== 'object') return data;
  const instance = new (type as new () => Record<string, unknown>)();
  for (const [key, value] of Object.entries(data as object)) {
    const initial = instance[key];
    if (key === '__proto__' || typeof initial === 'function') continue;
    const wanted = kindOf(initial);
    const isText = value !== null && (fromTexts || wanted === 'date');
    const given: unknown = isText ? (coerce(value, wanted) ?? initial) : value;
    if (CHECKED_KINDS.includes(wanted) && ![wanted, 'null'].includes(kindOf(given))) {
      throw badRequest('invalid-input', `The body's field ${quoted(key)} must be of type ${wanted}.`);
    }
    Reflect.set(instance, key, given);
  }
  return instance;
}

function kindOf(value: unknown): string {
  if (types.isDate(value)) return 'date';
  return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
}
