export { ActivityRest } from './activity-rest.js';
export { CommentRest } from './comment-rest.js';
export { FavoriteRest } from './favorite-rest.js';
export { SpaceMembershipRest } from './space-membership-rest.js';
export { SpaceRest } from './space-rest.js';
export { TagRest } from './tag-rest.js';
