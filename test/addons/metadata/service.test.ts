import { ListenerService } from 'mortise/addons/events';
import { MetadataService } from 'mortise/addons/metadata';
import { Database } from 'mortise/addons/persistence';
import { startMetadata } from './support.js';

const EVENTS = [
  'metadata.created',
  'metadata.updated',
  ...['created', 'updated', 'deleted', 'shared'].map((end) => `metadataItem.${end}`),
];
const RED = { type: 'labels', name: 'red', audienceId: 5 };
const SEEN = { type: 'marks', name: 'seen' };
const FILE = { type: 'files', name: 'file' };
const PAGE = { type: 'page', id: '1', parentId: '9', spaceId: 3 };
const OTHER = { type: 'page', id: '2', spaceId: 4 };

let app;
let db;
let service;
let heard;

beforeAll(async () => {
  app = await startMetadata();
  db = app.get(Database);
  service = app.get(MetadataService);
  for (const name of EVENTS) {
    app.get(ListenerService).addListener(`social.${name}`, ({ source, data }) => void heard.push([name, source, data]));
  }
});
beforeEach(async () => {
  await db.execute('DELETE FROM SOC_METADATAS');
  heard = [];
});
afterAll(() => app.close());

const count = (table) => db.queryValue(`SELECT COUNT(*) FROM ${table}`);
const namesOf = (list) => list.map((entry) => entry.metadata?.name ?? entry.name);
const failsWith = (promise, name) => expect(promise).rejects.toMatchObject({ name });

/** Silently, each a second after the last. An entry is `[object, key, userId, properties]`. */
async function givenItems(...entries) {
  const items = [];
  for (const [object, key, userId = 7, properties = { size: 'L' }] of entries) {
    await app.clock.advance(1000);
    items.push(await service.createMetadataItem(object, key, properties, userId, false));
  }
  return items;
}

describe('a metadata', () => {
  test('is created, found, updated and deleted', async () => {
    const created = await service.createMetadata({ ...RED, properties: { hex: '007' } }, 7);
    expect(created).toEqual({
      id: expect.any(Number),
      type: { id: 11, name: 'labels' },
      name: 'red',
      audienceId: 5,
      creatorId: 7,
      createdDate: app.clock.millis(),
      properties: { hex: '007' },
    });
    expect(await service.getMetadataByKey(RED)).toEqual(created);
    expect(await service.getMetadataByKey({ ...RED, audienceId: 6 })).toBeNull();

    const updated = await service.updateMetadata({ id: created.id, name: 'pink', properties: { tone: 'pale' } }, 8);
    expect(updated).toEqual({ ...created, name: 'pink', properties: { tone: 'pale' } });
    expect(await service.getMetadataByKey({ ...RED, name: 'pink' })).toEqual(updated);
    expect(heard).toEqual([
      ['metadata.created', 7, created],
      ['metadata.updated', 8, updated],
    ]);

    expect(await service.deleteMetadataById(created.id)).toEqual(updated);
    expect(await service.deleteMetadataById(created.id)).toBeNull();
    await failsWith(service.updateMetadata(updated), 'ObjectNotFoundException');
  });

  test('keeps its properties when it is only renamed', async () => {
    const { id } = await service.createMetadata({ ...RED, properties: { hex: 'f00' } });
    await service.updateMetadata({ id, name: 'scarlet' });
    expect((await service.getMetadatas('labels'))[0].properties).toEqual({ hex: 'f00' });
  });

  test('cannot take the key of another', async () => {
    await service.createMetadata(RED);
    const blue = await service.createMetadata({ ...RED, name: 'blue' });
    await failsWith(service.createMetadata(RED), 'ObjectAlreadyExistsException');
    await failsWith(service.updateMetadata({ ...blue, name: 'red' }), 'ObjectAlreadyExistsException');
  });

  test('takes its items and all their properties with it', async () => {
    const { id } = await service.createMetadata({ ...RED, properties: { hex: 'f00' } });
    await givenItems([PAGE, RED]);
    await service.deleteMetadataById(id);
    for (const table of ['SOC_METADATA_PROPERTIES', 'SOC_METADATA_ITEMS', 'SOC_METADATA_ITEMS_PROPERTIES']) {
      expect(await count(table)).toBe(0);
    }
  });

  test('is listed by name, and by a property', async () => {
    for (const name of ['Zinc', 'été', 'amber']) {
      await service.createMetadata({ type: 'labels', name, properties: { warm: String(name !== 'Zinc') } });
    }
    await service.createMetadata(SEEN);
    expect(namesOf(await service.getMetadatas('labels'))).toEqual(['amber', 'été', 'Zinc']);
    expect(namesOf(await service.getMetadatas('labels', 2))).toEqual(['amber', 'été']);
    expect(namesOf(await service.getMetadatas('labels', -1))).toHaveLength(3);
    expect(namesOf(await service.getMetadatasByProperty('warm', 'true'))).toEqual(['amber', 'été']);
    expect(namesOf(await service.getMetadatasBySimilarNames('labels', ['ETE']))).toEqual(['été']);
  });

  test('is found by a piece of its name, in which no character is a wildcard', async () => {
    for (const [name, audienceId, userId] of [
      ['Été', 1, 7],
      ['variété', 2, 8],
      ['Été', 3, 8],
      ['100%', 3, 9],
    ]) {
      await service.createMetadata({ type: 'labels', name, audienceId }, userId);
    }
    expect(await service.findMetadataNamesByCreator('ÉTÉ', 'labels', 8)).toEqual(['Été', 'variété']);
    expect(await service.findMetadataNamesByCreator('ÉTÉ', 'labels', 8, 1)).toEqual(['Été']);
    expect(await service.findMetadataNamesByAudiences('', 'labels', [1, 3])).toEqual(['100%', 'Été']);
    expect(await service.findMetadataNamesByUserAndQuery('', 'labels', [2], 9)).toEqual(['100%', 'variété']);
    expect(await service.findMetadataNamesByAudiences('%', 'labels', [1, 2, 3])).toEqual(['100%']);
    expect(await service.findMetadataNamesByAudiences('_', 'labels', [1, 2, 3])).toEqual([]);
  });
});

describe('an item', () => {
  test('is created along with its metadata', async () => {
    const item = await service.createMetadataItem(PAGE, RED, { size: '1.10', none: undefined }, 7);
    const now = app.clock.millis();
    expect(item).toEqual({
      id: expect.any(Number),
      metadata: await service.getMetadataByKey(RED),
      object: PAGE,
      creatorId: 7,
      createdDate: now,
      updatedDate: now,
      properties: { size: '1.10' },
    });
    expect(await service.getMetadataItemById(item.id)).toEqual(item);
    expect(heard).toEqual([
      ['metadata.created', 7, item.metadata],
      ['metadataItem.created', 7, item],
    ]);
  });

  test('keeps any property as it was written', async () => {
    const odd = [
      ['__proto__', 'x'],
      ['a"b', '{"c": 1}'],
      ['empty', ''],
      ['long', 'é😀'.repeat(50_000)],
    ];
    const properties = Object.fromEntries([...odd, ...Array.from({ length: 120 }, (_, at) => [`p${at}`, '0E68'])]);
    const [{ id }] = await givenItems([PAGE, RED, 7, properties]);
    expect(Object.entries((await service.getMetadataItemById(id)).properties).sort()).toEqual(
      Object.entries(properties).sort(),
    );
  });

  test('is repeated on one object only if its type allows it, even by many callers at once', async () => {
    const attach = (key) =>
      Promise.allSettled(
        Array.from({ length: 20 }, (_, spaceId) => service.createMetadataItem({ ...PAGE, spaceId }, key)),
      );
    const refused = (await attach(RED)).flatMap((result) => result.reason?.name ?? []);
    expect(refused).toEqual(Array(19).fill('ObjectAlreadyExistsException'));
    await attach(FILE);
    expect(await count('SOC_METADATA_ITEMS')).toBe(21);
    expect(await count('SOC_METADATAS')).toBe(2);
  });

  test('is updated: new properties and date, the same creator and space', async () => {
    const [item] = await givenItems([PAGE, RED]);
    await app.clock.advance(1000);
    const changes = { object: { ...PAGE, spaceId: 8 }, creatorId: 8, properties: { tone: 'pale' }, updatedDate: 0 };
    const updated = await service.updateMetadataItem({ ...item, ...changes }, 8);
    expect(updated).toEqual({ ...item, properties: { tone: 'pale' }, updatedDate: app.clock.millis() });
    expect(await service.getMetadataItemById(item.id)).toEqual(updated);

    await service.updateMetadataItem({ id: item.id, updatedDate: 42 }, 8, false);
    expect(await service.getMetadataItemById(item.id)).toEqual({ ...updated, updatedDate: 42 });
    expect(heard).toEqual([['metadataItem.updated', 8, updated]]);
  });

  test('cannot be moved onto an object that has its metadata', async () => {
    const [item] = await givenItems([PAGE, RED], [OTHER, RED]);
    await failsWith(service.updateMetadataItem({ ...item, object: OTHER }), 'ObjectAlreadyExistsException');
  });

  test('has single properties changed and counted silently, without losing a count', async () => {
    const [item] = await givenItems([PAGE, RED, 7, { a: '1', b: '2', c: '3' }]);
    await app.clock.advance(1000);
    await service.setMetadataItemProperties(item.id, { a: 'one', b: null });
    await Promise.all(Array.from({ length: 20 }, () => service.incrementMetadataItemProperty(item.id, 'views')));
    expect(await service.getMetadataItemById(item.id)).toEqual({
      ...item,
      properties: { a: 'one', c: '3', views: '20' },
    });
    expect(heard).toEqual([]);
  });

  test('is undone with the transaction of its caller, and nobody hears of it', async () => {
    const work = db.transaction(async () => {
      await service.createMetadataItem(PAGE, RED);
      throw new Error('Later failure');
    });
    await expect(work).rejects.toThrow('Later failure');
    expect([await count('SOC_METADATAS'), heard]).toEqual([0, []]);
  });

  test('is kept when a listener fails', async () => {
    const failing = () => Promise.reject(new Error('Broken listener'));
    app.get(ListenerService).addListener('social.metadataItem.created', failing);
    await service.createMetadataItem(PAGE, RED);
    app.get(ListenerService).removeListener('social.metadataItem.created', failing);
    expect(await count('SOC_METADATA_ITEMS')).toBe(1);
    expect(app.logs.filter(({ level }) => ['warn', 'error'].includes(level))).toHaveLength(1);
  });
});

test('items are read by object, key, type, parent and creator', async () => {
  const draft = { type: 'draft', id: '1' };
  const [red, seen, blue, other, drafted] = await givenItems(
    [PAGE, RED],
    [PAGE, SEEN],
    [PAGE, { ...RED, name: 'blue' }, 8],
    [OTHER, { ...RED, audienceId: 6 }],
    [draft, RED],
  );
  const page = { type: 'page', id: '1' };
  expect(await service.getMetadataItemsByObject(page)).toEqual([blue, seen, red]);
  expect(await service.getMetadataNamesByObject(page)).toEqual(['blue', 'seen', 'red']);
  expect(await service.getMetadataItemsByMetadataAndObject(RED, page)).toEqual([red]);
  expect(await service.getMetadataItemsByMetadataTypeAndObject('labels', page)).toEqual([red, blue]);
  expect(await service.getMetadataItemsByObjects('labels', [draft, OTHER])).toEqual([other, drafted]);
  expect(await service.getMetadataItemsByObjects(RED, [])).toEqual([]);
  expect(await service.getMetadataItemsByParentObjects('marks', 'page', ['9'])).toEqual([seen]);
  expect(await service.getMetadataItemsByMetadataTypeAndCreator('labels', 7)).toEqual([drafted, other, red]);
  expect(await service.getMetadataItemsByMetadataTypeAndCreator('labels', 7, 1, 1)).toEqual([other]);
  expect(await service.countMetadataItemsByMetadataTypeAndCreator('labels', 7)).toBe(3);
  expect(await service.getMetadataObjectIds('labels', 'red', 'page')).toEqual(['2', '1']);
  expect(await service.getMetadataObjectIds('labels', 'red', 'page', 1, 1)).toEqual(['1']);
});

test('sharing copies the shareable items, without properties, to the new audience, once', async () => {
  await givenItems([PAGE, RED], [PAGE, SEEN], [PAGE, FILE]);
  const copies = await service.shareMetadataItemsByObject(PAGE, '2', 6, 8);
  const copy = { object: { type: 'page', id: '2' }, creatorId: 8, metadata: { audienceId: 6 } };
  expect(copies).toMatchObject([copy, copy]);
  expect(namesOf(copies)).toEqual(['red', 'file']);
  expect(copies.map(({ properties }) => properties)).toEqual([{}, {}]);
  expect(await service.shareMetadataItemsByObject(PAGE, '2', 6, 8)).toEqual([]);
  expect(heard.filter(([name]) => name.endsWith('shared'))).toEqual([['metadataItem.shared', PAGE, '2']]);
});

test.each([
  ['deleteMetadataItemsByObject', [PAGE], [0, 1], true],
  ['deleteByMetadataTypeAndCreatorId', ['labels', 7], [0, 2], true],
  ['deleteByMetadataTypeAndSpaceIdAndCreatorId', ['labels', 4, 7], [2], true],
  ['deleteMetadataItemsByParentObject', [PAGE], [0, 1], false],
  ['deleteMetadataItemsByMetadataTypeAndObject', ['marks', PAGE], [1], false],
  ['deleteMetadataBySpaceId', [4], [2, 3], false],
  ['deleteMetadataBySpaceIdAndAudienceId', [4, 6], [3], false],
  ['deleteMetadatasByTypeAndAudience', ['labels', 5], [0, 2], false],
])('%s deletes its items and no others', async (method, args, gone, tells) => {
  const items = await givenItems([PAGE, RED], [PAGE, SEEN], [OTHER, RED], [OTHER, { ...RED, audienceId: 6 }, 8]);
  await service[method](...args);
  const left = await db.queryValues('SELECT METADATA_ITEM_ID FROM SOC_METADATA_ITEMS_PROPERTIES ORDER BY 1');
  expect(left).toEqual(items.filter((_, at) => !gone.includes(at)).map(({ id }) => id));
  expect(await count('SOC_METADATA_ITEMS')).toBe(left.length);
  const events = gone.map((at) => ['metadataItem.deleted', expect.any(Number), items[at]]);
  expect(heard).toEqual(tells ? events : []);
});

test('one item is deleted in the name of a user, or silently', async () => {
  const [first, second] = await givenItems([PAGE, RED], [OTHER, RED]);
  expect(await service.deleteMetadataItem(first.id, 8)).toEqual(first);
  await service.deleteMetadataItem(second.id, false);
  expect(heard).toEqual([['metadataItem.deleted', 8, first]]);
  await failsWith(service.deleteMetadataItem(first.id), 'ObjectNotFoundException');
});

test.each([
  ['createMetadata', [{ type: 'labels', name: ' ' }], "metadata's name"],
  ['createMetadata', [{ type: 'labels', name: 'x'.repeat(251) }], '250 characters'],
  ['createMetadata', [{ type: 'lables', name: 'x' }], 'Did you mean labels?'],
  ['createMetadata', [null], "type's name"],
  ['createMetadataItem', [null, RED], "object's type"],
  ['createMetadataItem', [{ type: 'page', id: '' }, RED], "object's id"],
  ['createMetadataItem', [{ ...PAGE, spaceId: 1.5 }, RED], 'space id'],
  ['createMetadataItem', [PAGE, { ...RED, audienceId: -1 }], 'audience id'],
  ['createMetadataItem', [PAGE, { type: 'unknown', name: 'x' }], 'no metadata type unknown'],
  ['createMetadataItem', [PAGE, RED, { size: 1 }], 'property size must be a text'],
  ['createMetadataItem', [PAGE, RED, { size: 'x'.repeat(1_000_001) }], 'at most 1000000'],
  ['updateMetadataItem', [{ id: 0 }], "item's id"],
  ['deleteMetadataItem', [-1], "item's id"],
  ['deleteMetadataById', [0], "metadata's id"],
  ['deleteMetadataBySpaceId', [0], 'space id'],
  ['deleteMetadataItemsByParentObject', [OTHER], 'parent id'],
  ['shareMetadataItemsByObject', [PAGE, '', 6, 8], "object's id"],
  ['getMetadataItemsByObject', [{ type: '', id: '1' }], "object's type"],
  ['getMetadataItemsByMetadataTypeAndCreator', ['labels', 0], 'creator id'],
  ['getMetadataItemsByFilter', [{ metadataTypeName: 'labels' }], "metadata's name"],
  ['getMetadataItemsByFilter', [null], "metadata's name"],
  ['findMetadataItems', [RED, -1], 'offset'],
])('%s refuses bad argument %#, and stores nothing', async (method, args, words) => {
  const refusal = { name: 'IllegalArgumentException', message: expect.stringContaining(words) };
  await expect(service[method](...args)).rejects.toMatchObject(refusal);
  expect(await count('SOC_METADATAS')).toBe(0);
});

test('reading a type that nobody declared is a fault of the configuration', async () => {
  await failsWith(service.getMetadatas('unknown'), 'IllegalStateException');
  await failsWith(service.getMetadataItemsByMetadataTypeAndObject('unknown', PAGE), 'IllegalStateException');
  expect(service.getMetadataTypeByName('unknown')).toBeNull();
  expect(namesOf(service.getMetadataTypes())).toEqual(['labels', 'marks', 'files']);
});

test('ids count as JSON gives them, and a user who is named must be one', async () => {
  const item = await service.createMetadataItem(
    { type: 'page', id: 77, spaceId: '3' },
    { ...RED, audienceId: '5' },
    {},
    '8',
  );
  expect(item).toMatchObject({ object: { id: '77', spaceId: 3 }, creatorId: 8, metadata: { audienceId: 5 } });
  const inSpaces = service.getMetadataItemsByMetadataNameAndTypeAndObjectAndSpaceIds('red', 'labels', 'page', ['3']);
  expect(await inSpaces).toContainEqual(item);
  expect(await service.getMetadataItemsByMetadataNameAndTypeAndSpaceIds('red', 'labels', null)).toEqual([]);
  expect(await service.findMetadataNamesByAudiences(null, 'labels', [5])).toContain('red');
  expect(await service.findMetadataNamesByAudiences('RE', 'labels', new Set([5]))).toContain('red');
  for (const call of [
    () => service.createMetadata({ type: 'labels', name: 'blue' }, 0),
    () => service.createMetadataItem(OTHER, FILE, {}, 0),
    () => service.createMetadataItem(OTHER, FILE, 8),
    () => service.updateMetadataItem(item, -1),
    () => service.deleteMetadataItem(item.id, 0),
    () => service.deleteMetadataItem('1x'),
  ]) {
    await expect(call()).rejects.toMatchObject({ name: 'IllegalArgumentException' });
  }
});
