import fc from 'fast-check';
import { MetadataService } from 'mortise/addons/metadata';
import { Database } from 'mortise/addons/persistence';
import { startMetadata } from './support.js';

const LONG = 'x'.repeat(101);

const objectType = fc.constantFrom('page', 'draft', 'version');
const spaceId = fc.integer({ min: 0, max: 3 });
const objectId = fc.integer({ min: 1, max: 20 }).map(String);
const creatorId = fc.integer({ min: 1, max: 3 });
// Few dates, so that many are equal.
const date = fc.integer({ min: 1, max: 8 });
const properties = fc.dictionary(fc.constantFrom('a', 'b', 'c'), fc.constantFrom('yes', 'no', LONG), { maxKeys: 2 });
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 3 });
const some = (fields) => fc.record(fields, { requiredKeys: [] });

let app;
let metadata;
let items;

beforeAll(async () => {
  app = await startMetadata();
  metadata = app.get(MetadataService);
  const item = fc.record({
    object: fc.record({ type: objectType, id: objectId, spaceId }),
    key: fc.record({ type: fc.constant('files'), name: fc.constantFrom('x', 'x', 'y'), audienceId: fc.nat(1) }),
    properties,
    creatorId,
    dates: fc.record({ createdDate: date, updatedDate: date }),
  });
  items = await app.get(Database).transaction(async () => {
    const made = [];
    for (const [at, given] of fc.sample(item, { seed: 1, numRuns: 400, unbiased: true }).entries()) {
      const { object, key, properties, creatorId, dates } = given;
      const { id } = await metadata.createMetadataItem(object, key, properties, creatorId, false, dates);
      // The indexes of properties hold copies of the item's dates, which every kind of change must keep true.
      if (at % 5 === 0) await metadata.updateMetadataItem({ id, updatedDate: (at % 8) + 1 });
      if (at % 7 === 0) await metadata.setMetadataItemProperties(id, { a: 'yes', b: null });
      made.push(await metadata.getMetadataItemById(id));
    }
    return made.filter((item) => item.metadata.name === 'x');
  });
});
afterAll(() => app.close());

const has = (item, wanted = {}) => Object.entries(wanted).every(([name, value]) => item.properties[name] === value);
const lacks = (item, unwanted = {}) =>
  Object.entries(unwanted).every(([name, value]) => item.properties[name] !== value);
const among = (list, value) => !list || list.includes(value);
const idsOf = (list) => list.map((item) => item.id);

function newestFirst(matches, sortField) {
  const date = sortField === 'UPDATED_DATE' ? 'updatedDate' : 'createdDate';
  return items.filter(matches).sort((a, b) => b[date] - a[date] || b.id - a.id);
}

test('any query gives the page and the count that filtering every item gives', async () => {
  const query = some({
    objectTypes: few(objectType),
    creatorId,
    anyOf: few(some({ spaceIds: few(spaceId), objectIds: few(objectId), properties, without: properties })),
    without: properties,
    sortField: fc.constantFrom('UPDATED_DATE', 'CREATED_DATE'),
  });
  let nonEmpty = 0;
  await fc.assert(
    fc.asyncProperty(query, fc.nat(6), fc.nat(12), async (query, offset, limit) => {
      const expected = newestFirst(
        (item) =>
          among(query.objectTypes, item.object.type) &&
          item.creatorId === (query.creatorId ?? item.creatorId) &&
          lacks(item, query.without) &&
          (query.anyOf ?? [{}]).some(
            ({ spaceIds, objectIds, properties, without }) =>
              among(spaceIds, item.object.spaceId) &&
              among(objectIds, item.object.id) &&
              has(item, properties) &&
              lacks(item, without),
          ),
        query.sortField,
      );
      const asked = { type: 'files', name: 'x', ...query };
      const page = await metadata.findMetadataItems(asked, offset, limit);
      expect(page).toEqual(expected.slice(offset, limit ? offset + limit : undefined));
      expect(await metadata.countMetadataItems(asked)).toBe(expected.length);
      if (page.length > 0) nonEmpty++;
    }),
    { seed: 2, numRuns: 400 },
  );
  expect(nonEmpty).toBeGreaterThan(100);
});

const YES = { a: 'yes' };
const NO = { b: 'no' };
const inSpaces = (item) => [1, 2].includes(item.object.spaceId);

test.each([
  ['nothing more', {}, () => true],
  ['empty lists and maps', { metadataSpaceIds: [], metadataObjectTypes: [], metadataProperties: {} }, () => true],
  ['a creator', { creatorId: 2 }, (item) => item.creatorId === 2],
  ['object types', { metadataObjectTypes: ['draft', 'version'] }, (item) => item.object.type !== 'page'],
  ['spaces', { metadataSpaceIds: [1, 2] }, inSpaces],
  ['combined properties alone, which are ignored', { combinedMetadataProperties: NO }, () => true],
  ['properties alone, in every space', { metadataProperties: YES }, (item) => has(item, YES)],
  [
    'spaces and properties',
    { metadataSpaceIds: [1, 2], metadataProperties: YES },
    (item) => inSpaces(item) && has(item, YES),
  ],
  ['both maps but no spaces', { metadataProperties: YES, combinedMetadataProperties: NO }, (item) => has(item, NO)],
  [
    'spaces and both maps',
    { metadataSpaceIds: [1, 2], metadataProperties: YES, combinedMetadataProperties: NO },
    (item) => (inSpaces(item) && has(item, YES)) || has(item, NO),
  ],
])('a filter with %s', async (_, filter, matches) => {
  for (const sortField of ['UPDATED_DATE', 'CREATED_DATE', 'NAME', undefined]) {
    const found = await metadata.getMetadataItemsByFilter({
      metadataTypeName: 'files',
      metadataName: 'x',
      sortField,
      ...filter,
    });
    expect(found).not.toEqual([]);
    expect(idsOf(found)).toEqual(idsOf(newestFirst(matches, sortField)));
  }
});

test.each([
  ['AndObjectAndSpaceIds', ['page', [1, 2]], (item) => item.object.type === 'page' && inSpaces(item)],
  ['AndObject', ['page'], (item) => item.object.type === 'page'],
  ['AndSpaceIds', [[1, 2]], inSpaces],
  ['AndObjectAndMetadataItemProperty', ['page', 'a', 'yes'], (item) => item.object.type === 'page' && has(item, YES)],
])(
  'getMetadataItemsByMetadataNameAndType%s pages over equal dates, repeating and skipping none',
  async (end, rest, matches) => {
    const expected = idsOf(newestFirst(matches));
    const seen = [];
    while (seen.length < expected.length) {
      const page = await metadata[`getMetadataItemsByMetadataNameAndType${end}`]('x', 'files', ...rest, seen.length, 7);
      expect(page).not.toEqual([]);
      seen.push(...idsOf(page));
    }
    expect(seen.length).toBeGreaterThan(7);
    expect(seen).toEqual(expected);
  },
);

test('texts that look like SQL or JSON, or that no database can hold, find nothing', async () => {
  for (const text of ["' OR 1=1 --", '"]', '%', '\0', '\ud800']) {
    const queries = [{ objectTypes: [text] }, { anyOf: [{ objectIds: [text] }, { properties: { a: text } }] }];
    for (const query of queries) {
      expect(await metadata.findMetadataItems({ type: 'files', name: 'x', ...query })).toEqual([]);
    }
  }
});

test('a page is one query, properties included', async () => {
  const db = app.get(Database);
  const before = db.queryCount;
  expect(await metadata.findMetadataItems({ type: 'files', name: 'x' }, 0, 50)).toHaveLength(50);
  expect(db.queryCount - before).toBe(1);
});
