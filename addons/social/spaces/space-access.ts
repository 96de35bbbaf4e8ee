import type { Identity } from 'mortise/addons/organization';
import { SPACE_ROLES, type Space, type SpaceRole } from './space.js';

/** One user's rights in spaces at one moment. Get one for each request, and do not keep it. */
export class SpaceAccess {
  /** @internal */
  constructor(
    readonly identity: Identity,
    /** The super user, platform administrators and space administrators. */
    readonly isSuperManager: boolean,
  ) {}

  /** Empty for someone who is not signed in. */
  get username(): string {
    return this.identity.userName;
  }

  get identityId(): number {
    return this.identity.identityId;
  }

  get isAnonymous(): boolean {
    return this.identity.isAnonymous;
  }

  get isPlatformPublisher(): boolean {
    return this.identity.isMemberOf('/platform/web-contributors', 'publisher');
  }

  /** Any membership of the space's group makes a member. */
  hasRole(space: Space, role: SpaceRole): boolean {
    return this.identity.isMemberOf(space.groupId, role === 'member' ? '*' : role);
  }

  rolesIn(space: Space): SpaceRole[] {
    return SPACE_ROLES.filter((role) => this.hasRole(space, role));
  }

  isMember(space: Space): boolean {
    return this.hasRole(space, 'member');
  }

  isManager(space: Space): boolean {
    return this.hasRole(space, 'manager');
  }

  isRedactor(space: Space): boolean {
    return this.hasRole(space, 'redactor');
  }

  isPublisher(space: Space): boolean {
    return this.hasRole(space, 'publisher');
  }

  /** May know that it exists. */
  canSee(space: Space): boolean {
    return this.canView(space) || (space.visibility !== 'hidden' && !this.isAnonymous);
  }

  /** May know who is in it. */
  canSeeMembers(space: Space): boolean {
    return this.canView(space) || (space.visibility === 'public' && !this.isAnonymous);
  }

  /** May read what is in it. */
  canView(space: Space): boolean {
    return this.isSuperManager || this.isMember(space);
  }

  canRedact(space: Space): boolean {
    return this.canManage(space) || (space.hasRedactors ? this.isRedactor(space) : this.isMember(space));
  }

  canPublish(space: Space): boolean {
    return this.canManage(space) || this.isPublisher(space) || this.isPlatformPublisher;
  }

  canManage(space: Space): boolean {
    return this.isSuperManager || this.isManager(space);
  }
}
