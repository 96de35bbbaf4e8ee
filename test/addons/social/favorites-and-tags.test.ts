import { ListenerService } from 'mortise/addons/events';
import { MetadataService } from 'mortise/addons/metadata';
import { Database } from 'mortise/addons/persistence';
import { FavoriteService, SpaceService, TagService } from 'mortise/addons/social';
import { ok, startSocial, tagLink } from './support.js';

let app;
let tags;
let john;
let mary;
let team;

beforeAll(async () => {
  app = await startSocial({ john: '', mary: '' });
  tags = app.get(TagService);
  [john, mary] = ['john', 'mary'].map(app.as);
  team = await app.createSpace('john');
});
beforeEach(() => app.get(Database).execute('DELETE FROM SOC_METADATAS'));
afterAll(() => app.close());

describe('favorites', () => {
  const statusOf = async (answer) => (await answer).status;

  test('are added and removed; a repeat is refused unless it is to be ignored', async () => {
    const path = '/favorites/book/1-fr';
    expect(await statusOf(john.post(path))).toBe(204);
    expect(await statusOf(john.post(path))).toBe(409);
    expect(await statusOf(john.post(`${path}?ignoreWhenExisting=true`))).toBe(204);
    expect(await statusOf(mary.delete(path))).toBe(404);
    expect(await statusOf(john.delete(path))).toBe(204);
    expect(await statusOf(john.delete(path))).toBe(404);
    expect(await statusOf(john.delete(`${path}?ignoreNotExisting=true`))).toBe(204);
  });

  test("are metadata whose name and audience are the user's identity", async () => {
    ok(await john.post(`/favorites/book/1?parentObjectId=shelf&spaceId=${team.id}`));
    const { identityId } = await app.get(SpaceService).accessOf('john');
    expect(await app.get(MetadataService).getMetadataItemsByObject({ type: 'book', id: '1' })).toMatchObject([
      { metadata: { type: { id: 1 }, name: String(identityId), audienceId: identityId }, creatorId: identityId },
    ]);
    expect(ok(await john.get('/favorites'))).toEqual({
      favoritesItem: [
        expect.objectContaining({ objectType: 'book', objectId: '1', parentObjectId: 'shelf', spaceId: team.id }),
      ],
      offset: 0,
      limit: 20,
    });
    const favorites = app.get(FavoriteService);
    expect(await favorites.getFavoriteIds('book', identityId)).toEqual(new Set(['1']));
    expect(await favorites.getFavoriteIds('book', identityId, ['2'])).toEqual(new Set());
    expect(await favorites.isFavorite({ type: 'book', id: '1' }, 0)).toBe(false);
  });

  test("page over equal dates and several types, without another user's", async () => {
    const expected = [];
    for (let id = 1; id <= 11; id++) {
      const path = `${['book', 'film', 'song'][id % 3]}/${id}`;
      for (const api of [john, mary]) ok(await api.post(`/favorites/${path}`));
      expected.unshift(path);
    }
    const seen = [];
    for (const offset of [0, 4, 8, 12]) {
      const { favoritesItem, size } = ok(
        await john.get('/favorites', { query: { offset, limit: 4, returnSize: true } }),
      );
      expect(size).toBe(11);
      seen.push(...favoritesItem.map((item) => `${item.objectType}/${item.objectId}`));
    }
    expect(seen).toEqual(expected);
  });

  test('of a guarded type need the object to exist, under its one id, and get its real space', async () => {
    const { id } = await app.post('john', team);
    for (const path of ['space/999', 'activity/999', 'activity/x', `space/0${team.id}`, `activity/0${id}`]) {
      expect(await statusOf(john.post(`/favorites/${path}?ignoreWhenExisting=true`))).toBe(403);
    }
    ok(await john.post(`/favorites/activity/${id}?spaceId=999`));
    expect(ok(await john.get('/favorites')).favoritesItem).toMatchObject([{ spaceId: team.id }]);
  });

  test.each([`book/${'1'.repeat(251)}`, 'book/%20', 'book/1?spaceId=x', 'book/1?spaceId=-1'])(
    'bad request %# is a 400',
    async (path) => {
      expect(await statusOf(john.post(`/favorites/${path}`))).toBe(400);
    },
  );
});

describe('tags', () => {
  const suggested = async (api, query) => ok(await api.get('/tags', { query })).map(({ name }) => name);

  test("#Team, #team with trailing no-break spaces and #l'eau are two tags, with no entities", async () => {
    const title = ['#Team', '#team&nbsp;&nbsp;', '#team\u00a0', '#l&#39;eau'].map(tagLink).join(' ');
    expect((await app.post('john', team, title)).tags).toEqual(['Team', "l'eau"]);
    expect(await suggested(john)).toEqual(["l'eau", 'Team']);
  });

  test.each([
    [`<A href="/x" CLASS='big metadata-tag'>#One</A>`, ['One']],
    ['<a class=metadata-tag>&#35;caf&eacute; au lait', ['café']],
    [tagLink('<b>#bold</b>face'), ['boldface']],
    [tagLink('\u200b#R&amp;D\u200b'), ['R&D']],
    [tagLink('#cafe\u0301') + tagLink('#CAFÉ') + tagLink('#cafe'), ['café', 'cafe']],
    [tagLink('#') + tagLink('plain') + tagLink(`#${'x'.repeat(101)}`), []],
    ['#plain <a>#link</a> <a class="no-metadata-tag">#other</a> <span class="metadata-tag">#span</span>', []],
    [`<a title='class="metadata-tag"'>#title</a><!-- ${tagLink('#comment')} -->`, []],
    [null, []],
  ])('in %s are %j', (html, names) => {
    expect(tags.detectTagNames(html)).toEqual(names);
  });

  test('are saved by their difference, and only new ones are announced', async () => {
    const added = [];
    app
      .get(ListenerService)
      .addListener('metadata.tag.added', ({ source, data }) => void added.push([source.id, data]));
    const [page, other] = ['1', '2'].map((id) => ({ type: 'page', id }));
    const itemsOf = () => app.get(MetadataService).getMetadataItemsByMetadataTypeAndObject('tags', page);
    await tags.saveTags(page, ['Kept', 'dropped'], 5, 1);
    const [kept] = await itemsOf();
    await tags.saveTags(page, ['KEPT', 'new'], 5, 1);
    await tags.saveTags(page, ['new', 'kept'], 5, 1);
    await tags.saveTags(other, ['kept'], 5, 1);
    expect(await itemsOf()).toMatchObject([kept, { metadata: { name: 'new', audienceId: 5 } }]);
    expect(added).toEqual([
      ['1', ['Kept', 'dropped']],
      ['1', ['new']],
      ['2', ['Kept']],
    ]);

    await tags.saveTags({ type: 'page', id: '3' }, ['KEPT'], 6, 1);
    expect(await tags.getTaggedObjectIds('page', ['#kept', 'none'])).toEqual(new Set(['1', '2', '3']));
    await tags.saveTags(page, [], 5, 1);
    expect(await tags.getTagNames(page)).toEqual([]);
  });

  test('past 200 in one text are refused, and the message is not posted', async () => {
    const title = Array.from({ length: 201 }, (_, at) => tagLink(`#t${at}`)).join('');
    const size = async () => ok(await john.get('/activities?returnSize=true')).size;
    const before = await size();
    expect(await john.post(`/activities?spaceId=${team.id}`, { title })).toMatchObject({
      status: 400,
      text: expect.stringContaining('200 tags'),
    });
    expect(await size()).toBe(before);
  });

  test("are suggested from the caller's spaces and own writing, newest first, each once", async () => {
    const press = await app.createSpace('mary', { displayName: 'Press' }, { john: 'member' });
    for (const [user, space, name] of [
      ['john', team, 'Été'],
      ['john', team, 'secret'],
      ['john', press, 'été'],
      ['mary', press, 'variété'],
    ]) {
      await app.post(user, space, tagLink(`#${name}`));
      await app.clock.advance(1000);
    }
    expect(await suggested(john)).toEqual(['variété', 'été', 'secret']);
    expect(await suggested(john, { q: '#ETE', limit: 1 })).toEqual(['variété']);
    expect(await suggested(john, { q: '%' })).toEqual([]);
    expect(await suggested(mary)).toEqual(['variété', 'été']);
    ok(await john.delete('/spacesMemberships', { user: 'john', space: press.id }));
    expect(await suggested(john)).toEqual(['été', 'secret']);
  });
});
