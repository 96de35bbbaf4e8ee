import type { Database, SqlFragment, SqlParam } from 'mortise/addons/persistence';
import { idOrZero, propertyEntries, requireId } from './arguments.js';
import type { ItemCondition, ItemQuery } from './item-query.js';
import { MAX_INDEXED_LENGTH } from './metadata-schema.js';

/*
 * A page must cost the same however many items there are. No one index can give "in these spaces or with this property"
 * newest first, so a query is cut into lanes that each can: one for each metadata, object type, condition and space.
 * Every lane is read only as deep as the page reaches, and the lanes are then merged.
 */

const sql = (text: string, ...params: SqlParam[]): SqlFragment => ({ sql: text, params });
const joined = (parts: readonly SqlFragment[], glue: string): SqlFragment => ({
  sql: parts.map((part) => part.sql).join(glue),
  params: parts.flatMap((part) => part.params),
});
const sequence = (...parts: (string | SqlFragment)[]): SqlFragment =>
  joined(
    parts.map((part) => (typeof part === 'string' ? sql(part) : part)),
    ' ',
  );
const allOf = (parts: readonly SqlFragment[]): SqlFragment => joined([sql('TRUE'), ...parts], ' AND ');

// A scalar subquery, which no planner turns into a join that would begin at the wrong table.
const VALUE_OF = `(SELECT v.VALUE FROM SOC_METADATA_ITEMS_PROPERTIES v
  WHERE v.METADATA_ITEM_ID = i.METADATA_ITEM_ID AND v.NAME = ?)`;

/** Where the items `i` of metadata `m` are read from, and in which order that index has them. */
interface Lane {
  readonly from: string;
  readonly where: readonly SqlFragment[];
  readonly order?: string;
  /** One lane for each of these, in which `s.value` is the space. */
  readonly spaceIds?: readonly number[];
}

export const sortColumnOf = (query: ItemQuery): string =>
  query.sortField === 'UPDATED_DATE' ? 'UPDATED_DATE' : 'CREATED_DATE';

/** Selects `ID` and `SORT_DATE` of the matching items: at least the newest `depth` of them, each once. */
export function matchingItems(
  query: ItemQuery,
  typeId: number,
  depth: number,
  engine: Database['engine'],
): SqlFragment {
  const without = propertyEntries(query.without).map((entry) => sql(`(${VALUE_OF} = ?) IS NOT TRUE`, ...entry));
  const objectTypes = query.objectTypes?.map((type) => [sql('i.OBJECT_TYPE = ?', type)]) ?? [[]];
  const metadata = sql('m.TYPE = ? AND m.NAME = ?', typeId, query.name);
  const date = `${sortColumnOf(query)} AS SORT_DATE`;

  const branches = lanesOf(query).flatMap(({ from, where, order, spaceIds }) =>
    objectTypes.map((objectType) => {
      const lane = sequence(
        `FROM ${from} WHERE`,
        allOf([...objectType, ...where, ...without]),
        order ? sql(`ORDER BY ${order} LIMIT ?`, depth) : '',
      );
      const spaces = spaceIds ? sql(`CROSS JOIN ${LIST[engine]} s`, JSON.stringify(spaceIds)) : '';
      // SQLite has no LATERAL, but runs a correlated IN in just that way.
      return engine === 'sqlite'
        ? sequence(
            `SELECT r.METADATA_ITEM_ID AS ID, r.${date} FROM SOC_METADATAS m`,
            spaces,
            'CROSS JOIN SOC_METADATA_ITEMS r WHERE r.METADATA_ITEM_ID IN (SELECT i.METADATA_ITEM_ID',
            lane,
            ') AND',
            metadata,
          )
        : sequence(
            'SELECT r.ID, r.SORT_DATE FROM SOC_METADATAS m',
            spaces,
            `CROSS JOIN LATERAL (SELECT i.METADATA_ITEM_ID AS ID, i.${date}`,
            lane,
            ') r WHERE',
            metadata,
          );
    }),
  );
  return branches.length > 0 ? joined(branches, ' UNION ') : sql('SELECT 0 AS ID, 0 AS SORT_DATE WHERE FALSE');
}

/** A JSON array of ids as a table with the column `value`. */
const LIST = {
  sqlite: 'json_each(?)',
  postgres: '(SELECT CAST(e AS BIGINT) AS value FROM json_array_elements_text(CAST(CAST(? AS TEXT) AS json)) e)',
};

function lanesOf(query: ItemQuery): Lane[] {
  const conditions = (query.anyOf ?? [{}])
    .map((condition) => ({ ...condition, spaceIds: condition.spaceIds && differentIds(condition.spaceIds) }))
    .filter(({ spaceIds, objectIds }) => spaceIds?.length !== 0 && objectIds?.length !== 0);
  if (query.creatorId === undefined || conditions.length === 0) {
    return conditions.map((condition) => laneOf(condition, query));
  }
  // One walk through the creator's items: a condition that nothing meets would read them all in a lane of its own.
  const anyOf = joined(conditions.map(testOf), ' OR ');
  return [
    itemLane(query, [sql('i.CREATOR_ID = ?', requireId(query.creatorId, 'creator id')), sequence('(', anyOf, ')')]),
  ];
}

function laneOf(condition: ItemCondition, query: ItemQuery): Lane {
  const { spaceIds, objectIds, properties } = condition;
  if (objectIds) return { ...itemLane(query, [testOf(condition)]), order: undefined };

  const [leading, ...others] = propertyEntries(properties);
  if (!leading || leading[1].length > MAX_INDEXED_LENGTH || query.sortField !== 'UPDATED_DATE') {
    const inSpace = spaceIds ? [sql('i.SPACE_ID = s.value')] : [];
    return { ...itemLane(query, [...inSpace, testOf({ properties })]), spaceIds };
  }
  return {
    from: 'SOC_METADATA_ITEMS_PROPERTIES p CROSS JOIN SOC_METADATA_ITEMS i',
    where: [
      sql(`p.NAME = ? AND p.VALUE = ? AND LENGTH(p.VALUE) <= ${MAX_INDEXED_LENGTH}`, ...leading),
      sql('p.ITEM_METADATA_ID = m.METADATA_ID AND i.METADATA_ITEM_ID = p.METADATA_ITEM_ID'),
      ...(spaceIds ? [sql('p.ITEM_SPACE_ID = s.value')] : []),
      testOf({ properties: Object.fromEntries(others) }),
    ],
    order: 'p.ITEM_UPDATED_DATE DESC, p.METADATA_ITEM_ID DESC',
    spaceIds,
  };
}

function itemLane(query: ItemQuery, where: SqlFragment[]): Lane {
  return {
    from: 'SOC_METADATA_ITEMS i',
    where: [sql('i.METADATA_ID = m.METADATA_ID'), ...where],
    order: `i.${sortColumnOf(query)} DESC, i.METADATA_ITEM_ID DESC`,
  };
}

/** Tests an item that another index has led to; `+ 0` keeps the planner off the index of spaces. */
function testOf({ spaceIds, objectIds, properties }: ItemCondition): SqlFragment {
  return allOf([
    ...(spaceIds ? [sql('i.SPACE_ID + 0 IN (?)', spaceIds)] : []),
    ...(objectIds ? [sql('i.OBJECT_ID IN (?)', objectIds)] : []),
    ...propertyEntries(properties).map((entry) => sql(`${VALUE_OF} = ?`, ...entry)),
  ]);
}

const differentIds = (ids: readonly number[]): number[] => [...new Set(ids.map((id) => idOrZero(id, 'space id')))];
