import { htmlToText, IllegalArgumentException, sanitizeHtml } from 'mortise/addons/commons';
import type { MetadataObject } from 'mortise/addons/metadata';
import { limited } from '../arguments.js';
import type { SpaceAccess } from '../spaces/space-access.js';
import type { Space } from '../spaces/space.js';

/** The type of what users write themselves. Any other stands for something that an addon keeps. */
export const DEFAULT_ACTIVITY_TYPE = 'DEFAULT_ACTIVITY';

/** Dates are epoch milliseconds. */
export interface Activity {
  readonly id: number;
  readonly spaceId: number;
  readonly poster: string;
  /** The poster's identity id, or 0. Rights go by it, since a removed user's name can be given to another. */
  readonly posterId: number;
  readonly type: string;
  /** Sanitised HTML. */
  readonly title: string;
  /** Left out of streams, but still readable by its id. */
  readonly hidden: boolean;
  readonly templateParams: Readonly<Record<string, string>>;
  /** Set on a share. It is the first activity, also for the share of a share. */
  readonly originalActivityId?: number;
  readonly postedDate: number;
  /** Its place in streams. */
  readonly updatedDate: number;
  readonly likesCount: number;
  readonly commentsCount: number;
}

export type NewActivity = Pick<Activity, 'spaceId' | 'poster' | 'title'> &
  Partial<Pick<Activity, 'type' | 'hidden' | 'templateParams' | 'postedDate'>>;

export interface ActivityChanges extends Partial<Pick<Activity, 'title' | 'hidden' | 'templateParams'>> {
  /** Moves it to the top of its stream. */
  readonly bump?: boolean;
}

export interface ActivityComment {
  readonly id: number;
  readonly activityId: number;
  readonly poster: string;
  readonly posterId: number;
  /** Sanitised HTML. */
  readonly title: string;
  readonly postedDate: number;
}

export const isWrittenBy = (written: Activity | ActivityComment, access: SpaceAccess): boolean =>
  !access.isAnonymous && written.posterId === access.identityId;

export const canDelete = (written: Activity | ActivityComment, space: Space, access: SpaceAccess): boolean =>
  isWrittenBy(written, access) || access.canManage(space);

/** The text of any other activity belongs to the addon that posted it. */
export function canEdit(activity: Activity, space: Space, access: SpaceAccess): boolean {
  const isOwnText = activity.type === DEFAULT_ACTIVITY_TYPE || activity.originalActivityId !== undefined;
  return isOwnText && isWrittenBy(activity, access) && access.canRedact(space);
}

export const metadataObjectOf = (activity: Activity): MetadataObject => ({
  type: 'activity',
  id: String(activity.id),
  spaceId: activity.spaceId,
});

export const cleanTitle = (html: string): string => sanitizeHtml(limited(html, 'text', 50_000));

/** What a user wrote, which must show something. */
export function cleanMessage(html: string): string {
  const message = cleanTitle(html);
  if (htmlToText(message).trim() || message.includes('<img')) return message;
  throw new IllegalArgumentException('The text is empty.');
}
