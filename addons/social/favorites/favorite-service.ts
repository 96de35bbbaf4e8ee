import { component, ComponentPlugin } from 'mortise';
import { IllegalAccessException, ObjectAlreadyExistsException, ObjectNotFoundException } from 'mortise/addons/commons';
import { MetadataService, type MetadataItem, type MetadataKey, type MetadataObject } from 'mortise/addons/metadata';
import { Database } from 'mortise/addons/persistence';
import type { SpaceAccess } from '../spaces/space-access.js';

export const FAVORITES = 'favorites';

/** Guards the objects of one type. Types that have no plugin are open. */
@component('org.exoplatform.social.metadata.FavoriteACLPlugin')
export abstract class FavoriteACLPlugin extends ComponentPlugin {
  abstract readonly entityType: string;

  /** Without this anyone may. */
  canCreateFavorite?(access: SpaceAccess, objectId: string): Promise<boolean>;

  /** The object's space, so that the favorite goes when the user leaves it. Without this the caller's word is taken. */
  spaceIdOf?(objectId: string): Promise<number | undefined>;
}

const keyOf = (identityId: number): MetadataKey => ({
  type: FAVORITES,
  name: String(identityId),
  audienceId: identityId,
});

@component(
  'org.exoplatform.social.metadata.favorite.FavoriteService',
  'org.exoplatform.social.core.metadata.favorite.FavoriteServiceImpl',
)
export class FavoriteService {
  static description =
    "Each user's favorite objects, kept as metadata whose name and audience are the user's identity id.";
  static params = {};
  static setMethods = { addFavoriteACLPlugin: FavoriteACLPlugin };

  readonly #guards = new Map<string, FavoriteACLPlugin>();

  constructor(
    private readonly db: Database,
    private readonly metadata: MetadataService,
  ) {}

  addFavoriteACLPlugin(plugin: FavoriteACLPlugin): void {
    this.#guards.set(plugin.entityType, plugin);
  }

  createFavorite(object: MetadataObject, access: SpaceAccess): Promise<MetadataItem> {
    const { identityId } = access;
    return this.db.transaction(async () => {
      const guard = this.#guards.get(object.type);
      if (access.isAnonymous || (guard?.canCreateFavorite && !(await guard.canCreateFavorite(access, object.id)))) {
        throw new IllegalAccessException(`You may not make the ${object.type} ${object.id} a favorite.`);
      }
      if (await this.isFavorite(object, identityId)) {
        throw new ObjectAlreadyExistsException(`The ${object.type} ${object.id} already is a favorite of yours.`);
      }
      const spaceId = (await guard?.spaceIdOf?.(object.id)) ?? object.spaceId;
      return this.metadata.createMetadataItem({ ...object, spaceId }, keyOf(identityId), {}, identityId);
    });
  }

  deleteFavorite(object: MetadataObject, identityId: number): Promise<void> {
    return this.db.transaction(async () => {
      const [item] = await this.metadata.getMetadataItemsByMetadataAndObject(keyOf(identityId), object);
      if (!item) throw new ObjectNotFoundException(`The ${object.type} ${object.id} is no favorite of yours.`);
      await this.metadata.deleteMetadataItem(item.id, identityId);
    });
  }

  async isFavorite(object: MetadataObject, identityId: number): Promise<boolean> {
    return (await this.getFavoriteIds(object.type, identityId, [object.id])).size > 0;
  }

  /** The ids of the user's favorites of one type, or of those among some. It is one query, and none for identity 0. */
  async getFavoriteIds(objectType: string, identityId: number, among?: readonly string[]): Promise<Set<string>> {
    if (!identityId) return new Set();
    if (!among) return new Set(await this.metadata.getMetadataObjectIds(FAVORITES, String(identityId), objectType));
    const objects = among.map((id) => ({ type: objectType, id }));
    const items = await this.metadata.getMetadataItemsByObjects(keyOf(identityId), objects);
    return new Set(items.map((item) => item.object.id));
  }

  /** Newest first. */
  getFavorites(identityId: number, offset = 0, limit = 0): Promise<MetadataItem[]> {
    return this.metadata.findMetadataItems(keyOf(identityId), offset, limit);
  }

  countFavorites(identityId: number): Promise<number> {
    return this.metadata.countMetadataItems(keyOf(identityId));
  }
}
