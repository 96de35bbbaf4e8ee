import { component } from 'mortise';
import { ObjectAlreadyExistsException, ObjectNotFoundException } from 'mortise/addons/commons';
import type { MetadataItem } from 'mortise/addons/metadata';
import {
  Caller,
  Context,
  DELETE,
  FlagParam,
  GET,
  OffsetParam,
  Path,
  PathParam,
  POST,
  QueryParam,
  RolesAllowed,
  Summary,
} from 'mortise/addons/rest';
import { FavoriteService } from '../favorites/favorite-service.js';
import { SpaceService } from '../spaces/space-service.js';
import { isoDate, Limit } from './parameters.js';

@component('org.exoplatform.social.rest.impl.favorite.FavoriteRest')
@Path('v1/social/favorites')
@RolesAllowed('users')
export class FavoriteRest {
  static description = "The routes of the caller's favorites.";
  static params = {};

  constructor(
    private readonly favorites: FavoriteService,
    private readonly spaces: SpaceService,
  ) {}

  @GET
  @Summary("Lists the caller's favorites, newest first")
  async list(
    @Context caller: Caller,
    @OffsetParam() offset: number,
    @Limit limit: number,
    @FlagParam('returnSize') returnSize: boolean,
  ): Promise<object> {
    const { identityId } = await this.spaces.accessOf(caller.name);
    const favoritesItem = (await this.favorites.getFavorites(identityId, offset, limit)).map(favoriteJson);
    return {
      favoritesItem,
      offset,
      limit,
      size: returnSize ? await this.favorites.countFavorites(identityId) : undefined,
    };
  }

  @POST
  @Path('{objectType}/{objectId}')
  @Summary('Makes an object a favorite')
  async add(
    @Context caller: Caller,
    @PathParam('objectType') type: string,
    @PathParam('objectId') id: string,
    @QueryParam('parentObjectId') parentId: string,
    @QueryParam('spaceId', { type: 'int', min: 0 }) spaceId: number,
    @FlagParam('ignoreWhenExisting') ignoreWhenExisting: boolean,
  ): Promise<void> {
    try {
      await this.favorites.createFavorite({ type, id, parentId, spaceId }, await this.spaces.accessOf(caller.name));
    } catch (error) {
      if (!(ignoreWhenExisting && error instanceof ObjectAlreadyExistsException)) throw error;
    }
  }

  @DELETE
  @Path('{objectType}/{objectId}')
  @Summary('Removes a favorite')
  async remove(
    @Context caller: Caller,
    @PathParam('objectType') type: string,
    @PathParam('objectId') id: string,
    @FlagParam('ignoreNotExisting') ignoreNotExisting: boolean,
  ): Promise<void> {
    try {
      await this.favorites.deleteFavorite({ type, id }, (await this.spaces.accessOf(caller.name)).identityId);
    } catch (error) {
      if (!(ignoreNotExisting && error instanceof ObjectNotFoundException)) throw error;
    }
  }
}

function favoriteJson({ id, object, createdDate }: MetadataItem): object {
  return {
    id: String(id),
    objectType: object.type,
    objectId: object.id,
    parentObjectId: object.parentId,
    spaceId: object.spaceId ? String(object.spaceId) : undefined,
    createdDate: isoDate(createdDate),
  };
}
