import { types } from 'node:util';
import { IllegalArgumentException } from 'mortise/addons/commons';
import { excerpt } from '../errors.js';
import type { Statement } from './statement.js';

export type SqlValue = string | number | bigint | boolean | Date | Uint8Array | null;
/** An array is for `IN (?)`. */
export type SqlParam = SqlValue | readonly SqlValue[];

/** A piece of SQL with the params of its placeholders. */
export interface SqlFragment {
  readonly sql: string;
  readonly params: SqlParam[];
}

export const joinSql = (pieces: readonly SqlFragment[], separator: string): SqlFragment => ({
  sql: pieces.map(({ sql }) => sql).join(separator),
  params: pieces.flatMap(({ params }) => params),
});

/** The condition that all of these hold. */
export const allOf = (conditions: readonly SqlFragment[]): SqlFragment => {
  const { sql, params } = joinSql(conditions, ') AND (');
  return { sql: conditions.length > 0 ? `((${sql}))` : 'TRUE', params };
};

export type BoundValue = Exclude<SqlValue, Date>;
export type BoundParam = BoundValue | BoundValue[];

/** PostgreSQL cannot store NUL, and no engine half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/gu;

/** The id that a text such as a path segment stands for, or `undefined` when no row can have it. */
export function parseId(text: string | number | null | undefined): number | undefined {
  const id = /^\d{1,16}$/.test(String(text)) ? Number(text) : undefined;
  return Number.isSafeInteger(id) ? id : undefined;
}

/** Checks params against their placeholders, and brings them into the form that both engines store alike. */
export function bind({ sql, paramCount, lists }: Statement, params: readonly SqlParam[]): BoundParam[] {
  if (params.length !== paramCount) {
    throw new Error(`There are ${paramCount} placeholders but ${params.length} params, in: ${excerpt(sql)}`);
  }
  return params.map((param, index) => {
    if (!lists.has(index)) return bindValue(param, index, sql);
    return (Array.isArray(param) ? param : [param]).map((item) => bindValue(item, index, sql));
  });
}

function bindValue(value: unknown, index: number, sql: string): BoundValue {
  switch (typeof value) {
    case 'string':
      return value.replace(UNSTORABLE, '\uFFFD');
    case 'boolean':
      return value;
    case 'number':
      if (Number.isFinite(value)) return value;
      throw new IllegalArgumentException('A number or date is not valid.');
    case 'bigint':
      if (BigInt.asIntN(64, value) === value) return value;
      throw new IllegalArgumentException('A number does not fit in 64 bits.');
  }
  if (value === null || types.isUint8Array(value)) return value;
  if (types.isDate(value)) return bindValue(value.getTime(), index, sql);
  const fault =
    value === undefined
      ? 'is undefined; pass null for no value'
      : 'is not a text, number, boolean, date or buffer; an array goes only with IN (?)';
  throw new TypeError(`Param ${index + 1} ${fault}, in: ${excerpt(sql)}`);
}

/** A `number` wherever that loses nothing. */
export function narrowInteger(value: bigint): number | bigint {
  const narrow = Number(value);
  return Number.isSafeInteger(narrow) ? narrow : value;
}
