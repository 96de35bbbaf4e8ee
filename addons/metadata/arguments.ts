import { IllegalArgumentException } from 'mortise/addons/commons';
import type { MetadataObject, PropertyChanges } from './model.js';

// Names and ids are indexed, and PostgreSQL refuses an index entry of more than 2,700 bytes.
export const MAX_NAME_LENGTH = 250;
const MAX_VALUE_LENGTH = 1_000_000;

export function requireText(value: unknown, what: string): string {
  if (typeof value === 'string' && value.trim() !== '') return value;
  throw new IllegalArgumentException(`The ${what} must be a text that is not blank.`);
}

/** A text that is about to be stored. */
export function requireName(value: unknown, what: string): string {
  const name = requireText(value, what);
  if (name.length <= MAX_NAME_LENGTH) return name;
  throw new IllegalArgumentException(`The ${what} is longer than ${MAX_NAME_LENGTH} characters.`);
}

export function requireId(value: number, what: string, least = 1): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new IllegalArgumentException(`The ${what} must be a whole number of at least ${least}, not ${value}.`);
}

/** An id that may be left out: 0 is nobody, or nowhere. */
export const idOrZero = (value: number | undefined, what: string): number => requireId(value ?? 0, what, 0);

/** The type and id that an object is looked up by. */
export function objectKey(object: MetadataObject): [type: string, id: string] {
  return [requireText(object?.type, "object's type"), requireText(object?.id, "object's id")];
}

/** An object that is about to be stored. */
export function requireObject(object: MetadataObject): MetadataObject & { spaceId: number } {
  return {
    type: requireName(object?.type, "object's type"),
    id: requireName(object?.id, "object's id"),
    parentId: object.parentId ? requireName(object.parentId, "object's parent id") : undefined,
    spaceId: idOrZero(object.spaceId, 'space id'),
  };
}

/** The properties that have a value. */
export function propertyEntries(properties: PropertyChanges | null | undefined): [name: string, value: string][] {
  return Object.entries(properties ?? {}).flatMap(([name, value]): [string, string][] => {
    requireName(name, "property's name");
    if (value === null || value === undefined) return [];
    if (typeof value === 'string' && value.length <= MAX_VALUE_LENGTH) return [[name, value]];
    throw new IllegalArgumentException(
      `The property ${name} must be a text of at most ${MAX_VALUE_LENGTH} characters.`,
    );
  });
}

export interface Range {
  readonly offset: number;
  readonly limit: number;
}

/** A limit of 0 or less is no limit. */
export function rangeOf(offset: number, limit: number): Range {
  const size = limit <= 0 ? Number.MAX_SAFE_INTEGER : requireId(limit, 'limit');
  return { offset: idOrZero(offset, 'offset'), limit: size };
}
