export const SPACE_ROLES = ['member', 'manager', 'redactor', 'publisher'] as const;
export type SpaceRole = (typeof SPACE_ROLES)[number];

/** Anyone may join a public space, and see that a private one exists. A hidden one is known only to its members. */
export const SPACE_VISIBILITIES = ['public', 'private', 'hidden'] as const;
export type SpaceVisibility = (typeof SPACE_VISIBILITIES)[number];

export const SPACES_GROUP = '/spaces';

export interface Space {
  readonly id: number;
  /** The audience of its tags. It equals `id`. */
  readonly identityId: number;
  /** Its name in addresses. It never changes, and nor does `groupId`. */
  readonly prettyName: string;
  readonly displayName: string;
  readonly description: string;
  /** Its roles are memberships of this group. */
  readonly groupId: string;
  readonly visibility: SpaceVisibility;
  /** If so, plain members may not write. */
  readonly hasRedactors: boolean;
  readonly createdDate: number;
}

export interface NewSpace {
  readonly displayName: string;
  readonly description?: string;
  /** The default is `private`. */
  readonly visibility?: SpaceVisibility;
}

export interface SpaceMember {
  readonly username: string;
  readonly fullname: string;
  readonly roles: SpaceRole[];
}
