import { component } from 'mortise';
import {
  Clock,
  IllegalAccessException,
  IllegalArgumentException,
  ObjectNotFoundException,
} from 'mortise/addons/commons';
import { ListenerService } from 'mortise/addons/events';
import { IdentityRegistry } from 'mortise/addons/organization';
import { Database } from 'mortise/addons/persistence';
import { idOf, type Id } from '../arguments.js';
import { CommentEntity } from '../social-schema.js';
import type { SpaceAccess } from '../spaces/space-access.js';
import { SpaceService } from '../spaces/space-service.js';
import type { Space } from '../spaces/space.js';
import { ActivityFinder } from './activity-finder.js';
import {
  canDelete,
  cleanMessage,
  cleanTitle,
  DEFAULT_ACTIVITY_TYPE,
  type Activity,
  type ActivityChanges,
  type ActivityComment,
  type NewActivity,
} from './activity.js';
import { ActivityListenerPlugin, ActivityProcessorPlugin, ActivityTypePlugin } from './plugins.js';

const MAX_SHARE_TARGETS = 100;

type Call = (listener: ActivityListenerPlugin) => void | Promise<void>;

/** Only methods that take a `SpaceAccess` check rights. Each write is a transaction, and joins the caller's. */
@component(
  'org.exoplatform.social.core.manager.ActivityManager',
  'org.exoplatform.social.core.manager.ActivityManagerImpl',
)
export class ActivityManager extends ActivityFinder {
  static description = 'The activity streams of spaces: posts, shares, likes and comments.';
  static params = {};
  static setMethods = {
    registerActivityListener: ActivityListenerPlugin,
    addActivityTypePlugin: ActivityTypePlugin,
    addProcessorPlugin: ActivityProcessorPlugin,
  };

  readonly #listeners: ActivityListenerPlugin[] = [];

  constructor(
    db: Database,
    spaces: SpaceService,
    private readonly identities: IdentityRegistry,
    private readonly events: ListenerService,
    private readonly clock: Clock,
  ) {
    super(db, spaces);
  }

  registerActivityListener(listener: ActivityListenerPlugin): void {
    this.#listeners.push(listener);
  }

  saveActivity(given: NewActivity): Promise<Activity> {
    return this.db.transaction(async () => {
      const { poster, type = DEFAULT_ACTIVITY_TYPE, hidden = false, templateParams = {} } = given;
      const { id: spaceId } = await this.spaces.requireSpace(given.spaceId);
      const postedDate = given.postedDate ?? this.clock.millis();
      const posterId = (await this.identities.idOf('organization', poster)) ?? 0;
      const fields = { spaceId, poster, posterId, type, hidden, templateParams, postedDate, updatedDate: postedDate };
      const activity = await this.store.insert({ ...fields, title: cleanTitle(given.title) });
      await this.#tell('created', poster, activity, (listener) => listener.saveActivity?.(activity));
      return activity;
    });
  }

  updateActivity(id: Id, changes: ActivityChanges): Promise<Activity> {
    return this.db.transaction(async () => {
      const before = await this.requireActivity(id);
      const activity = await this.store.update({
        ...before,
        title: changes.title === undefined ? before.title : cleanTitle(changes.title),
        hidden: changes.hidden ?? before.hidden,
        templateParams: changes.templateParams ?? before.templateParams,
        updatedDate: changes.bump ? this.clock.millis() : before.updatedDate,
      });
      await this.#tell('updated', null, activity, (listener) => listener.updateActivity?.(activity));
      return activity;
    });
  }

  /** With its likes, its comments and its shares in every space. A missing one is ignored. */
  deleteActivity(id: Id): Promise<void> {
    return this.db.transaction(async () => {
      const activity = await this.getActivity(id);
      if (!activity) return;
      for (const share of await this.getShares(id)) await this.deleteActivity(share.id);
      // A listener may have deleted it meanwhile.
      if (!(await this.store.delete(activity.id))) return;
      await this.#tell('deleted', null, activity, (listener) => listener.deleteActivity?.(activity));
    });
  }

  /** Into all the spaces, given by id or pretty name, or into none. The user must be able to redact in each. */
  shareActivity(
    id: Id,
    access: SpaceAccess,
    given: { targetSpaces: readonly Id[]; title?: string },
  ): Promise<Activity[]> {
    return this.db.transaction(async () => {
      const shown = await this.#requireToReact(id, access);
      const original = shown.originalActivityId ? await this.requireActivity(shown.originalActivityId) : shown;
      const now = this.clock.millis();
      const fields = {
        poster: access.username,
        posterId: access.identityId,
        type: original.type,
        title: cleanTitle(given.title ?? ''),
        hidden: false,
        templateParams: { ...original.templateParams, originalActivityId: String(original.id) },
        originalActivityId: original.id,
        postedDate: now,
        updatedDate: now,
      };
      const shares: Activity[] = [];
      for (const spaceId of await this.#shareTargets(given.targetSpaces, access)) {
        const share = await this.store.insert({ ...fields, spaceId });
        await this.#tell('shared', access.username, share, (listener) => listener.shareActivity?.(share, original));
        shares.push(share);
      }
      return shares;
    });
  }

  /** Liking twice is liking once. */
  like(id: Id, access: SpaceAccess): Promise<void> {
    const { username } = access;
    return this.db.transaction(async () => {
      const before = await this.#requireToReact(id, access);
      if (!(await this.store.addLike(before.id, username, this.clock.millis()))) return;
      const activity = { ...before, likesCount: before.likesCount + 1 };
      await this.#tell('liked', username, activity, (listener) => listener.likeActivity?.(activity, username));
    });
  }

  unlike(id: Id, access: SpaceAccess): Promise<void> {
    const { username } = access;
    return this.db.transaction(async () => {
      const before = await this.#requireToReact(id, access);
      if (!(await this.store.removeLike(before.id, username))) return;
      const activity = { ...before, likesCount: before.likesCount - 1 };
      await this.#tell('unliked', username, activity, (listener) => listener.deleteLikeActivity?.(activity, username));
    });
  }

  /** Moves the activity to the top of its stream. */
  comment(id: Id, access: SpaceAccess, html: string): Promise<ActivityComment> {
    return this.db.transaction(async () => {
      const before = await this.#requireToReact(id, access);
      const now = this.clock.millis();
      const author = { poster: access.username, posterId: access.identityId };
      const fields = { activityId: before.id, ...author, title: cleanMessage(html), postedDate: now };
      const { identifiers } = await this.db.repository(CommentEntity).insert({ ...fields });
      const comment = { id: Number(identifiers[0]?.id), ...fields };
      const activity = await this.store.update({
        ...before,
        updatedDate: now,
        commentsCount: before.commentsCount + 1,
      });
      await this.#tell('commented', access.username, activity, (listener) => listener.saveComment?.(activity, comment));
      return comment;
    });
  }

  /** For its writer, and whoever manages the space. */
  deleteComment(commentId: Id, access: SpaceAccess): Promise<void> {
    return this.db.transaction(async () => {
      const comment = await this.db.repository(CommentEntity).findOneBy({ id: idOf(commentId) });
      if (!comment) throw new ObjectNotFoundException(`There is no comment ${commentId}.`);
      const before = await this.requireActivity(comment.activityId);
      if (!canDelete(comment, await this.spaces.requireSpace(before.spaceId), access)) {
        throw new IllegalAccessException("Only its writer and the space's managers may delete a comment.");
      }
      await this.db.repository(CommentEntity).delete(comment.id);
      const activity = { ...before, commentsCount: before.commentsCount - 1 };
      await this.#tell('uncommented', access.username, activity, (listener) =>
        listener.deleteComment?.(activity, comment),
      );
    });
  }

  /** @internal */
  async deleteActivitiesOfSpace(space: Space): Promise<void> {
    for (const { id } of await this.store.select('a.SPACE_ID = ?', [space.id])) await this.deleteActivity(id);
  }

  /** @internal */
  deleteLikesOfUser(username: string): Promise<void> {
    return this.store.removeLikesOf(username);
  }

  /** A type's plugin may show an activity to visitors, who still cannot act on it. */
  async #requireToReact(id: Id, access: SpaceAccess): Promise<Activity> {
    if (access.isAnonymous) throw new IllegalAccessException('Sign in first.');
    return this.requireActivity(id, access);
  }

  async #shareTargets(targets: readonly Id[], access: SpaceAccess): Promise<Set<number>> {
    if (targets.length === 0 || targets.length > MAX_SHARE_TARGETS) {
      throw new IllegalArgumentException(`Name from 1 to ${MAX_SHARE_TARGETS} spaces in targetSpaces.`);
    }
    const spaceIds = new Set<number>();
    for (const target of targets) {
      const space = await this.spaces.requireVisibleSpace(target, access);
      if (!access.canRedact(space)) throw new IllegalAccessException(`You may not write in ${space.displayName}.`);
      spaceIds.add(space.id);
    }
    return spaceIds;
  }

  async #tell(change: string, username: string | null, activity: Activity, call: Call): Promise<void> {
    for (const listener of this.#listeners) await call(listener);
    await this.events.broadcast(`social.activity.${change}`, username, activity);
  }
}
