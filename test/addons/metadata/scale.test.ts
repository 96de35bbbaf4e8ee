import { MetadataService } from 'mortise/addons/metadata';
import { Database } from 'mortise/addons/persistence';
import { rowsRead } from '../../support/rows-read.js';
import { startMetadata } from './support.js';

const TABLES = ['SOC_METADATAS', 'SOC_METADATA_ITEMS', 'SOC_METADATA_ITEMS_PROPERTIES'];
const KEY = { type: 'files', name: 'x' };
const PAGES = { ...KEY, objectTypes: ['page'], sortField: 'UPDATED_DATE' };
const COMMON = { state: 'posted' };
const RARE = { state: 'staged' };
const SPACES = [1, 2, 3, 99];
const OBJECT = { type: 'page', id: '77' };

const page = (query) => (metadata) => metadata.findMetadataItems(query, 0, 10);
const byNameAndType =
  (end, ...rest) =>
  (metadata) =>
    metadata[`getMetadataItemsByMetadataNameAndType${end}`]('x', 'files', ...rest, 0, 10);

const READS = {
  'all items': page(KEY),
  'one type of object': byNameAndType('AndObject', 'page'),
  'a rare type of object': byNameAndType('AndObject', 'draft'),
  'some spaces': byNameAndType('AndSpaceIds', SPACES),
  'a type of object in some spaces': byNameAndType('AndObjectAndSpaceIds', 'page', SPACES),
  'a common property': byNameAndType('AndObjectAndMetadataItemProperty', 'page', 'state', 'posted'),
  'a rare property': byNameAndType('AndObjectAndMetadataItemProperty', 'page', 'state', 'staged'),
  'a common property in some spaces': page({ ...PAGES, anyOf: [{ spaceIds: SPACES, properties: COMMON }] }),
  'a rare property in some spaces': page({ ...PAGES, anyOf: [{ spaceIds: SPACES, properties: RARE }] }),
  'a property that one of two types lacks': page({
    ...PAGES,
    objectTypes: ['page', 'draft'],
    anyOf: [{ properties: COMMON }],
  }),
  'a filter with both maps': (metadata) =>
    metadata.getMetadataItemsByFilter(
      {
        metadataTypeName: 'files',
        metadataName: 'x',
        metadataSpaceIds: SPACES,
        metadataProperties: COMMON,
        combinedMetadataProperties: RARE,
        sortField: 'UPDATED_DATE',
      },
      0,
      10,
    ),
  'all but a property': page({ ...PAGES, without: RARE }),
  'a creator, by update': page({ ...PAGES, creatorId: 2, anyOf: [{ properties: COMMON }] }),
  'a rare creator, by creation': page({ ...KEY, creatorId: 9 }),
  'given objects': page({ ...PAGES, anyOf: [{ objectIds: ['50', '77'], spaceIds: [1, 18], properties: COMMON }] }),
  'the items of an object': (metadata) => metadata.getMetadataItemsByObject(OBJECT),
  'the items of an object and a key': (metadata) => metadata.getMetadataItemsByMetadataAndObject(KEY, OBJECT),
  'the items of several objects': (metadata) =>
    metadata.getMetadataItemsByObjects(KEY, [OBJECT, { type: 'draft', id: '30' }]),
  'the items of several parents': (metadata) => metadata.getMetadataItemsByParentObjects(KEY, 'page', ['38', '39']),
};

let app;
const costs = { 10_000: {}, 100_000: {} };

/** In 20 spaces. The rare things are the oldest, where a walk by date finds them last. */
async function addItems(db, metadataId, first, last) {
  await db.execute(
    `INSERT INTO SOC_METADATA_ITEMS
     (METADATA_ID, OBJECT_TYPE, OBJECT_ID, PARENT_OBJECT_ID, SPACE_ID, CREATOR_ID, CREATED_DATE, UPDATED_DATE)
     WITH RECURSIVE numbers (n) AS (SELECT ${first} UNION ALL SELECT n + 1 FROM numbers WHERE n < ${last})
     SELECT ${metadataId}, CASE WHEN n BETWEEN 25 AND 40 THEN 'draft' ELSE 'page' END, CAST(n AS TEXT),
       CAST(n / 2 AS TEXT), n % 20 + 1, CASE WHEN n < 20 THEN 9 ELSE n % 3 + 1 END, n, n FROM numbers`,
  );
  await db.execute(
    `INSERT INTO SOC_METADATA_ITEMS_PROPERTIES
     (METADATA_ITEM_ID, NAME, VALUE, ITEM_METADATA_ID, ITEM_SPACE_ID, ITEM_CREATED_DATE, ITEM_UPDATED_DATE)
     SELECT METADATA_ITEM_ID, 'state', CASE WHEN CREATED_DATE < 25 THEN 'staged' ELSE 'posted' END,
       METADATA_ID, SPACE_ID, CREATED_DATE, UPDATED_DATE
     FROM SOC_METADATA_ITEMS WHERE OBJECT_TYPE = 'page' AND CREATED_DATE >= ${first}`,
  );
  // PostgreSQL does this by itself, a little later.
  if (db.engine === 'postgres') await db.execute('ANALYZE');
}

beforeAll(async () => {
  app = await startMetadata();
  const metadata = app.get(MetadataService);
  const { id } = await metadata.createMetadata(KEY);
  let count = 0;
  for (const size of [10_000, 100_000]) {
    await addItems(app.get(Database), id, count + 1, size);
    count = size;
    for (const [name, read] of Object.entries(READS)) {
      costs[size][name] = await rowsRead(app, TABLES, async () => expect(await read(metadata)).not.toEqual([]));
    }
  }
}, 180_000);
afterAll(() => app.close());

test.each(Object.keys(READS))('%s: reading costs no more among 100,000 items than among 10,000', (name) => {
  expect(costs[100_000][name]).toBeGreaterThan(0);
  expect(costs[100_000][name]).toBeLessThan(500);
  expect(costs[100_000][name]).toBeLessThanOrEqual(costs[10_000][name] * 2);
});
