import { IllegalAccessException, ObjectNotFoundException } from 'mortise/addons/commons';
import type { Page, Paging } from 'mortise/addons/organization';
import type { Database } from 'mortise/addons/persistence';
import { idOf, type Id } from '../arguments.js';
import { CommentEntity } from '../social-schema.js';
import type { SpaceAccess } from '../spaces/space-access.js';
import type { SpaceService } from '../spaces/space-service.js';
import { ActivityStore } from './activity-store.js';
import { isWrittenBy, type Activity, type ActivityComment } from './activity.js';
import type { ActivityProcessorPlugin, ActivityTypePlugin } from './plugins.js';

/** The reading half of the ActivityManager. */
export abstract class ActivityFinder {
  protected readonly store: ActivityStore;
  readonly #typePlugins = new Map<string, ActivityTypePlugin>();
  readonly #processors = new Map<unknown, ActivityProcessorPlugin>();

  constructor(
    protected readonly db: Database,
    protected readonly spaces: SpaceService,
  ) {
    this.store = new ActivityStore(db);
  }

  addActivityTypePlugin(plugin: ActivityTypePlugin): void {
    this.#typePlugins.set(plugin.activityType, plugin);
  }

  /** One of a name and class that is there already replaces it. */
  addProcessorPlugin(plugin: ActivityProcessorPlugin): void {
    this.#processors.set(`${plugin.constructor.name} ${plugin.name}`, plugin);
  }

  async getActivity(id: Id): Promise<Activity | undefined> {
    return (await this.store.select('a.ACTIVITY_ID = ?', [idOf(id)]))[0];
  }

  async getActivities(ids: Iterable<Id>): Promise<Map<number, Activity>> {
    const activities = await this.store.select('a.ACTIVITY_ID IN (?)', [[...ids].map(idOf)]);
    return new Map(activities.map((activity) => [activity.id, activity]));
  }

  /** Oldest first. */
  getShares(id: Id): Promise<Activity[]> {
    return this.store.select('a.ORIGINAL_ACTIVITY_ID = ? ORDER BY a.ACTIVITY_ID', [idOf(id)]);
  }

  /** Those of the activities that the user likes. */
  async getLikedIds(ids: Iterable<Id>, username: string): Promise<Set<number>> {
    return new Set(await this.store.likedAmong([...ids].map(idOf), username));
  }

  async canView(activity: Activity, access: SpaceAccess): Promise<boolean> {
    const verdict = await this.#typePlugins.get(activity.type)?.canView(activity, access);
    if (verdict !== undefined) return verdict;
    if (access.isAnonymous) return false;
    return isWrittenBy(activity, access) || access.canView(await this.spaces.requireSpace(activity.spaceId));
  }

  /** With an `access`, also that this user may read it. */
  async requireActivity(id: Id, access?: SpaceAccess): Promise<Activity> {
    const activity = await this.getActivity(id);
    if (!activity) throw new ObjectNotFoundException(`There is no activity ${id}.`);
    if (access && !(await this.canView(activity, access))) {
      throw new IllegalAccessException(`You may not read the activity ${id}.`);
    }
    return activity;
  }

  /** The stream of one space, or of all the user's spaces, latest first. */
  async listActivities(access: SpaceAccess, query: Paging & { spaceId?: Id } = {}): Promise<Activity[]> {
    return this.store.stream(await this.#streamsOf(access, query.spaceId), query);
  }

  /** Unlike a page, this costs more as the stream grows. */
  async countActivities(access: SpaceAccess, spaceId?: Id): Promise<number> {
    return this.store.countStream(await this.#streamsOf(access, spaceId));
  }

  /** User names, latest first. */
  async getLikers(id: Id, access: SpaceAccess, paging: Paging = {}): Promise<Page<string>> {
    const activity = await this.requireActivity(id, access);
    return { items: await this.store.likers(activity.id, paging), size: activity.likesCount };
  }

  /** Oldest first. */
  async getComments(id: Id, access: SpaceAccess, { offset, limit }: Paging = {}): Promise<Page<ActivityComment>> {
    const activity = await this.requireActivity(id, access);
    const items = await this.db.repository(CommentEntity).find({
      where: { activityId: activity.id },
      order: { id: 'ASC' },
      skip: offset,
      take: limit || Number.MAX_SAFE_INTEGER,
    });
    return { items, size: activity.commentsCount };
  }

  /** @internal What the processors add to the JSON of each activity. */
  async processedFields(activities: readonly Activity[], access: SpaceAccess): Promise<object[]> {
    const fields = activities.map(() => ({}));
    for (const processor of this.#processors.values()) {
      const added = await processor.process(activities, access);
      fields.forEach((target, index) => Object.assign(target, added[index]));
    }
    return fields;
  }

  async #streamsOf(access: SpaceAccess, spaceId?: Id): Promise<number[]> {
    if (spaceId === undefined) return (await this.spaces.getMemberSpaces(access)).map((space) => space.id);
    const space = await this.spaces.requireVisibleSpace(spaceId, access);
    if (!access.canView(space)) throw new IllegalAccessException("Only a space's members may read its stream.");
    return [space.id];
  }
}
