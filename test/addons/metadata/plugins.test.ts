import { ListenerService } from 'mortise/addons/events';
import { MetadataService } from 'mortise/addons/metadata';
import { Database } from 'mortise/addons/persistence';
import { startApp } from '../../support/app.js';
import { diagnosticsOf, lineOf } from '../../support/declare.js';
import { initialXml, typeXml } from './support.js';

const PAGE = { type: 'page', id: '1' };

let app;
afterEach(async () => {
  await app?.close();
  app = undefined;
});

async function boot(...parts) {
  app = await startApp({ addons: ['metadata'], xml: parts.join('\n') });
  return app.get(MetadataService);
}

test('an initial metadata is created once, by nobody, however often it boots, and keeps later changes', async () => {
  const fields = `<field name="audienceId"><long>4</long></field>
    <field name="properties"><map type="java.util.HashMap">
      <entry><key><string>label</string></key><value><string>Front page</string></value></entry>
    </map></field>`;
  // The type may be declared after its metadata.
  const service = await boot(initialXml(20, 'places', 'front', fields), typeXml(20, 'places'));
  const [created] = await service.getMetadatas('places');
  expect(created).toMatchObject({ name: 'front', audienceId: 4, creatorId: 0, properties: { label: 'Front page' } });
  const changed = await service.updateMetadata({ ...created, properties: { label: 'Cover' } });
  await app.restart();
  expect(await app.get(MetadataService).getMetadatas('places')).toEqual([changed]);
  expect(app.kernel.diagnostics).toEqual([]);
});

test('creating an initial metadata sends no event', async () => {
  await boot(typeXml(20, 'places'), initialXml(20, 'places', 'front'));
  const heard = [];
  app.get(ListenerService).addListener('social.metadata.created', (event) => void heard.push(event));
  await app.get(Database).execute('DELETE FROM SOC_METADATAS');
  await app.get(MetadataService).start();
  expect([await app.get(MetadataService).getMetadatas('places'), heard]).toMatchObject([[{ name: 'front' }], []]);
});

test('an initial metadata of an unknown type is a warning, and the others are created', async () => {
  const service = await boot(typeXml(20, 'places'), initialXml(21, 'plces', 'lost'), initialXml(20, 'places', 'front'));
  expect(app.kernel.diagnostics).toMatchObject([
    { severity: 'warning', code: 'unknown-metadata-type', hint: 'Did you mean places?' },
  ]);
  expect(app.logs).toContainEqual(expect.objectContaining({ message: 'The initial metadata lost was not created.' }));
  expect(await service.getMetadatas('places')).toHaveLength(1);
});

test('declaring a type again replaces its flags, and only the text "true" sets one', async () => {
  const service = await boot(
    typeXml(20, 'places', { shareable: true }),
    typeXml(20, 'places', { shareable: 'TRUE', allowMultipleItemsPerObject: true }),
  );
  expect(app.kernel.diagnostics).toMatchObject([
    { severity: 'warning', message: 'shareable is "TRUE", which counts as false.' },
  ]);
  await service.createMetadataItem(PAGE, { type: 'places', name: 'front' });
  await service.createMetadataItem(PAGE, { type: 'places', name: 'front' });
  expect(await service.shareMetadataItemsByObject(PAGE, '2', 1, 1)).toEqual([]);
});

test('code that adds a clashing type is refused', async () => {
  const service = await boot(typeXml(20, 'places'));
  for (const metadataType of [
    { id: 20, name: 'other' },
    { id: 21, name: 'places' },
  ]) {
    expect(() => service.addMetadataTypePlugin({ metadataType })).toThrow(
      expect.objectContaining({ name: 'UnsupportedOperationException' }),
    );
  }
});

test('the items of a type whose extension was removed stay, and return with it', async () => {
  const service = await boot(typeXml(20, 'places'));
  const item = await service.createMetadataItem(PAGE, { type: 'places', name: 'front' });
  app.write('conf/portal/configuration.xml', '<configuration/>');
  await app.restart();
  expect(await app.get(MetadataService).getMetadataItemsByObject(PAGE)).toMatchObject([{ id: item.id }]);
  expect(await app.get(MetadataService).shareMetadataItemsByObject(PAGE, '2', 1, 1)).toEqual([]);
  app.write('conf/portal/configuration.xml', `<configuration>${typeXml(20, 'places')}</configuration>`);
  await app.restart();
  expect(await app.get(MetadataService).getMetadataItemsByObject(PAGE)).toEqual([item]);
});

test.each([
  ['a taken id', typeXml(20, 'other'), 'has the id of places (id 20), declared at '],
  ['a taken id with an initial metadata', typeXml(20, 'other') + initialXml(20, 'other', 'x'), 'configuration.xml:'],
  ['a taken name', typeXml(21, 'places'), 'has the name of places (id 20)'],
  ['an initial metadata with the wrong id', initialXml(21, 'places', 'front'), 'has the name of places (id 20)'],
  ['an id of 0', typeXml(0, 'other'), 'may not be 0'],
  ['no name', typeXml(21, ''), 'name'],
  ['no id', typeXml(21, 'other').replace(/<field name="id">.*?<\/field>/, ''), 'id'],
  ['no type', typeXml(21, 'other').replace(/<object-param>.*<\/object-param>/s, ''), 'metadataType'],
  ['an initial metadata without a name', initialXml(20, 'places', ''), 'name'],
])('%s is one located error before anything runs', async (_, faulty, words) => {
  const xml = `${typeXml(20, 'places')}\n<!-- faulty -->${faulty}`;
  const diagnostics = await diagnosticsOf({ addons: ['metadata'], xml });
  expect(diagnostics).toMatchObject([{ severity: 'error' }]);
  expect(`${diagnostics[0].message} ${diagnostics[0].hint}`).toContain(words);
  expect(diagnostics[0].code).not.toMatch(/failed/);
  expect(diagnostics[0].line).toBeGreaterThanOrEqual(lineOf(xml, '<!-- faulty -->'));
});
