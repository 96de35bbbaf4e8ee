import { component, ComponentPlugin } from 'mortise';
import type { SpaceAccess } from '../spaces/space-access.js';
import type { Activity, ActivityComment } from './activity.js';

type Done = void | Promise<void>;

/** Hears changes inside their transaction: what it writes is kept with them, and a throw undoes them. */
@component('org.exoplatform.social.core.activity.ActivityListenerPlugin')
export abstract class ActivityListenerPlugin extends ComponentPlugin {
  saveActivity?(activity: Activity): Done;
  updateActivity?(activity: Activity): Done;
  /** A share has the original's type and template params. */
  shareActivity?(share: Activity, original: Activity): Done;
  /** It has just gone. Its shares are heard first. */
  deleteActivity?(activity: Activity): Done;
  likeActivity?(activity: Activity, username: string): Done;
  deleteLikeActivity?(activity: Activity, username: string): Done;
  saveComment?(activity: Activity, comment: ActivityComment): Done;
  deleteComment?(activity: Activity, comment: ActivityComment): Done;
}

/** Decides who may read, and so like, comment on and share, the activities of one type. Streams do not ask it. */
@component('org.exoplatform.social.core.ActivityTypePlugin')
export abstract class ActivityTypePlugin extends ComponentPlugin {
  abstract readonly activityType: string;

  /** `undefined` leaves it to the usual rule: the poster, the space's members and super managers. */
  abstract canView(activity: Activity, access: SpaceAccess): Promise<boolean | undefined>;
}

/** Adds fields to the JSON of activities. It gets a whole page at once, so that it can load in bulk. */
@component('org.exoplatform.social.core.BaseActivityProcessorPlugin')
export abstract class ActivityProcessorPlugin extends ComponentPlugin {
  /** The fields for each activity, in the same order. */
  abstract process(activities: readonly Activity[], access: SpaceAccess): Promise<object[]>;
}
