import { MetadataService } from 'mortise/addons/metadata';
import { Database } from 'mortise/addons/persistence';
import { ok, startSocial, tagLink } from '../addons/social/support.js';
import { startApp } from '../support/app.js';
import { shared } from '../support/shared.js';

const CORPUS = 'conformance/corpus';
const CONTENT = `${CORPUS}/content/content-webapp/src/main/webapp/WEB-INF/conf/news/metadata-plugins-configuration.xml`;
const SOCIAL = `${CORPUS}/social/extension/war/src/main/webapp/WEB-INF/conf/social-extension`;

let app;
afterEach(() => app?.close());

/** Each type as `id` and its flags, S for shareable and M for multiple, as they are seen to act. */
async function typesInEffect() {
  const metadata = app.get(MetadataService);
  const types = {};
  for (const { id, name } of metadata.getMetadataTypes()) {
    const object = { type: 'probe', id: name };
    const attach = () => metadata.createMetadataItem(object, { type: name, name: 'probe' });
    await attach();
    const shares = await metadata.shareMetadataItemsByObject(object, `copy of ${name}`, 1, 1);
    const [repeat] = await Promise.allSettled([attach()]);
    types[name] = `${id}${shares.length > 0 ? 'S' : ''}${repeat.status === 'fulfilled' ? 'M' : ''}`;
  }
  return types;
}

test.each([
  ['samples/documented/news-metadata.xml', { news: '1000SM' }],
  [CONTENT, { news: '1000SM', newsTarget: '4' }],
])('%s boots unchanged, and its metadata is stored once', async (file, types) => {
  app = await startApp({ addons: ['metadata'], extensions: [shared(file)] });
  await app.restart();
  expect(app.kernel.diagnostics).toEqual([]);
  expect(await app.get(Database).query('SELECT TYPE, NAME, AUDIENCE_ID, CREATOR_ID FROM SOC_METADATAS')).toEqual([
    { TYPE: 1000, NAME: 'news', AUDIENCE_ID: 0, CREATOR_ID: 0 },
  ]);
  expect(await typesInEffect()).toEqual(types);
});

// These files also name classes of subsystems that Mortise does not have.

const bootSocial = (file) =>
  startSocial(
    { john: '', mary: '' },
    { extensions: [shared(`${SOCIAL}/${file}-configuration.xml`)], skipUnknown: true },
  );

test("Social's metadata plugins declare its eight types", async () => {
  app = await bootSocial('social/metadata-plugins');
  expect(await typesInEffect()).toEqual({
    favorites: '1',
    tags: '3S',
    thumbnail: '5M',
    unread: '6',
    attachments: '7M',
    translation: '255SM',
    CMSSetting: '2643',
    observers: '122345516',
  });
});

test.each([
  [
    'social/metadata-plugins',
    /ActivityMetadataListener|ActivityTagMetadataListener|MetadataActivityProcessor|MetadataTypePlugin/,
  ],
  ['social/core', /\.(Metadata|Favorite|Tag|Space|SpacesAdministration)Service|SpaceMetadataListenerImpl/],
  ['social/component-plugins', /FavoriteACLPlugin/],
  ['social/service', /\.(Favorite|Tag|Space|SpaceMembership|Activity)Rest\b/],
  ['organization/organization', /./],
])("with Social's %s on top of the built-in wiring, nothing is done twice", async (file, known) => {
  app = await bootSocial(file);
  expect(app.kernel.diagnostics.filter(({ message }) => known.test(message))).toEqual([]);
  const john = app.as('john');
  const [team, press] = [await app.createSpace('john'), await app.createSpace('john', { displayName: 'Press' })];
  const { id, tags } = await app.post('john', team, tagLink('#news'));
  const shares = ok(await john.post(`/activities/${id}/share`, { targetSpaces: [press.id] }));
  expect([tags, shares]).toMatchObject([['news'], [{ tags: ['news'] }]]);
  expect(ok(await john.get('/tags'))).toEqual([{ name: 'news' }]);
  for (const path of [`/favorites/space/${team.id}`, `/favorites/activity/${id}`]) {
    expect([(await john.post(path)).status, (await app.as('mary').post(path)).status]).toEqual([204, 403]);
  }
  ok(await john.delete(`/spaces/${team.id}`));
  expect(await app.get(Database).queryValue('SELECT COUNT(*) FROM SOC_METADATA_ITEMS')).toBe(0);
});

test("Portal's upload service sets the largest size", async () => {
  const extensions = [shared(`${CORPUS}/portal/component/common/src/test/resources/conf/services/upload-service.xml`)];
  app = await startApp({ addons: ['files'], extensions, skipUnknown: true });
  expect(app.get('org.exoplatform.upload.UploadService').limits.maxSize).toBe(10 * 1024 * 1024);
});
