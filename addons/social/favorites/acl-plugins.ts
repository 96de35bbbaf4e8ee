import { component } from 'mortise';
import { ActivityManager } from '../activities/activity-manager.js';
import type { SpaceAccess } from '../spaces/space-access.js';
import { SpaceService } from '../spaces/space-service.js';
import { FavoriteACLPlugin } from './favorite-service.js';

@component('org.exoplatform.social.core.plugin.SpaceFavoriteACLPlugin')
export class SpaceFavoriteACLPlugin extends FavoriteACLPlugin {
  static description = 'Lets only its members make a space a favorite.';
  static params = {};

  readonly entityType = 'space';

  constructor(private readonly spaces: SpaceService) {
    super();
  }

  override async canCreateFavorite(access: SpaceAccess, objectId: string): Promise<boolean> {
    const space = await this.spaces.getSpaceById(objectId);
    return space?.id.toString() === objectId && access.isMember(space);
  }

  override spaceIdOf(objectId: string): Promise<number> {
    return Promise.resolve(Number(objectId));
  }
}

@component('org.exoplatform.social.core.plugin.ActivityFavoriteACLPlugin')
export class ActivityFavoriteACLPlugin extends FavoriteACLPlugin {
  static description = 'Lets only those who may read an activity make it a favorite.';
  static params = {};

  readonly entityType = 'activity';

  constructor(private readonly activities: ActivityManager) {
    super();
  }

  override async canCreateFavorite(access: SpaceAccess, objectId: string): Promise<boolean> {
    const activity = await this.activities.getActivity(objectId);
    return activity?.id.toString() === objectId && this.activities.canView(activity, access);
  }

  override async spaceIdOf(objectId: string): Promise<number | undefined> {
    return (await this.activities.getActivity(objectId))?.spaceId;
  }
}
