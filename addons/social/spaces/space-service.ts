import { component } from 'mortise';
import { Clock, ConflictException, IllegalAccessException, IllegalArgumentException } from 'mortise/addons/commons';
import { ListenerService } from 'mortise/addons/events';
import { Directory, Identity, IdentityRegistry, OrganizationService } from 'mortise/addons/organization';
import { Database } from 'mortise/addons/persistence';
import type { Id } from '../arguments.js';
import { SpaceEntity } from '../social-schema.js';
import { SpaceAccess } from './space-access.js';
import { SpaceFinder } from './space-finder.js';
import { SpaceListenerPlugin } from './space-listener-plugin.js';
import { listMembers, type MemberQuery } from './space-members.js';
import { prettyNameOf, wordingOf } from './space-wording.js';
import { SPACE_ROLES, SPACES_GROUP, type NewSpace, type Space, type SpaceMember, type SpaceRole } from './space.js';
import { SpacesAdministrationService } from './spaces-administration-service.js';

/** Only methods that take a `SpaceAccess` check rights. Each write is a transaction, and joins the caller's. */
@component(
  'org.exoplatform.social.core.space.spi.SpaceService',
  'org.exoplatform.social.core.space.impl.SpaceServiceImpl',
)
export class SpaceService extends SpaceFinder {
  static description = 'Spaces, whose roles are the memberships of a group under /spaces.';
  static params = {};
  static setMethods = { addSpaceListener: SpaceListenerPlugin };

  readonly #listeners: SpaceListenerPlugin[] = [];

  constructor(
    db: Database,
    private readonly organization: OrganizationService,
    private readonly directory: Directory,
    private readonly identities: IdentityRegistry,
    private readonly administration: SpacesAdministrationService,
    private readonly events: ListenerService,
    private readonly clock: Clock,
  ) {
    super(db);
  }

  addSpaceListener(listener: SpaceListenerPlugin): void {
    this.#listeners.push(listener);
  }

  /** An unknown or disabled user has no rights. */
  async accessOf(user: string | Identity | null | undefined): Promise<SpaceAccess> {
    const identity = user instanceof Identity ? user : await this.directory.identityOf(user);
    return new SpaceAccess(identity, this.administration.isSuperManager(identity));
  }

  createSpace(given: NewSpace, creator: string): Promise<Space> {
    return this.db.transaction(async () => {
      const wording = wordingOf(given);
      const prettyName = await this.#freeName(prettyNameOf(wording.displayName));
      const label = wording.displayName;
      const { id: groupId } = await this.organization.groups.create({
        name: prettyName,
        parentId: SPACES_GROUP,
        label,
      });
      for (const type of ['member', 'manager'])
        await this.organization.memberships.add({ userName: creator, groupId, type });
      const id = await this.identities.create('space', prettyName);
      await this.db
        .repository(SpaceEntity)
        .insert({ id, prettyName, groupId, ...wording, createdDate: this.clock.millis() });
      const space = await this.requireSpace(id);
      await this.#tell('created', creator, space, (listener) => listener.spaceCreated?.(space, creator));
      return space;
    });
  }

  updateSpace(id: Id, changes: Partial<NewSpace>): Promise<Space> {
    return this.db.transaction(async () => {
      const before = await this.requireSpace(id);
      const wording = wordingOf({
        displayName: changes.displayName ?? before.displayName,
        description: changes.description ?? before.description,
        visibility: changes.visibility ?? before.visibility,
      });
      await this.db.repository(SpaceEntity).update(before.id, wording);
      await this.organization.groups.update(before.groupId, { label: wording.displayName });
      const space = await this.requireSpace(id);
      await this.#tell('updated', null, space, (listener) => listener.spaceUpdated?.(space, before));
      return space;
    });
  }

  /** With its group, and all that listeners keep for it. */
  deleteSpace(id: Id): Promise<void> {
    return this.db.transaction(async () => {
      const space = await this.requireSpace(id);
      await this.deleteAllButGroup(space);
      await this.#removeGroup(space.groupId);
    });
  }

  /** Any role makes the user a member too. */
  addRole({ groupId }: Space, username: string, role: SpaceRole = 'member'): Promise<void> {
    return this.db.transaction(async () => {
      for (const type of ['member', checked(role)]) {
        await this.organization.memberships.add({ userName: username, groupId, type });
      }
    });
  }

  /** Removing `member` removes every role; without any other role the user stays a member. */
  removeRole(space: Space, username: string, role: SpaceRole = 'member'): Promise<void> {
    const { memberships } = this.organization;
    const inSpace = { userName: username, groupId: space.groupId };
    return this.db.transaction(async () => {
      if (checked(role) === 'member') return memberships.removeAll(inSpace);
      const held = (await memberships.list(inSpace)).items.map(({ type }) => type);
      if (held.length === 0) return;
      // `*` would go on granting the role, so it gives way to the manager's.
      await this.addRole(space, username, held.includes('*') ? 'manager' : 'member');
      for (const type of ['*', role]) await memberships.remove({ ...inSpace, type });
    });
  }

  /** `addRole` for a manager, or for anyone who joins a public space. */
  grantRole(id: Id, username: string, role: SpaceRole, access: SpaceAccess): Promise<void> {
    return this.db.transaction(async () => {
      const space = await this.requireVisibleSpace(id, access);
      const isJoining = username === access.username && role === 'member' && space.visibility === 'public';
      if (!isJoining && !access.canManage(space))
        throw new IllegalAccessException("Only the space's managers give roles.");
      await this.addRole(space, username, role);
    });
  }

  /** `removeRole` for a manager, or for anyone who gives up their own, except the last manager. */
  revokeRole(id: Id, username: string, role: SpaceRole, access: SpaceAccess): Promise<void> {
    return this.db.transaction(async () => {
      const space = await this.requireVisibleSpace(id, access);
      if (username !== access.username && !access.canManage(space)) {
        throw new IllegalAccessException("Only the space's managers take roles away.");
      }
      await this.removeRole(space, username, role);
      if (access.isSuperManager || !access.isManager(space)) return;
      if ((await this.getMembers(space, { role: 'manager', limit: 1 })).size === 0) {
        const message = 'You are the last manager of this space. Name another first, or delete the space.';
        throw new ConflictException(message, { code: 'last-manager' });
      }
    });
  }

  /** Enabled users who are not members. */
  async getCandidates(space: Space, search: string, limit: number): Promise<Omit<SpaceMember, 'roles'>[]> {
    const { items: inside } = await this.organization.users.list({ search, groupId: space.groupId });
    const members = new Set(inside.map((user) => user.userName));
    const { items } = await this.organization.users.list({ search, enabled: true, limit: limit + members.size });
    const outside = items.filter((user) => !members.has(user.userName)).slice(0, limit);
    return outside.map((user) => ({ username: user.userName, fullname: user.displayName }));
  }

  getMembers(space: Space, query: MemberQuery = {}): Promise<{ members: SpaceMember[]; size: number }> {
    return listMembers(this.db, this.organization, space, query);
  }

  /** @internal */
  async deleteAllButGroup(space: Space): Promise<void> {
    await this.#tell('removed', null, space, (listener) => listener.spaceRemoved?.(space));
    await this.db.repository(SpaceEntity).delete(space.id);
    await this.identities.remove(space.identityId);
  }

  /** @internal */
  tellOfMember(change: 'joined' | 'left', space: Space, username: string): Promise<void> {
    return this.#tell(change, username, space, (listener) => listener[change]?.(space, username));
  }

  async #tell(
    change: string,
    username: string | null,
    space: Space,
    call: (listener: SpaceListenerPlugin) => void | Promise<void>,
  ): Promise<void> {
    for (const listener of this.#listeners) await call(listener);
    await this.events.broadcast(`social.space.${change}`, username, space);
  }

  /** A group that is no space's counts as taken too: its members must not come with the name. */
  async #freeName(wanted: string): Promise<string> {
    for (let number = 1; ; number++) {
      const name = number === 1 ? wanted : `${wanted}_${number}`;
      if (!(await this.organization.groups.find(`${SPACES_GROUP}/${name}`))) return name;
    }
  }

  async #removeGroup(groupId: string): Promise<void> {
    for (const child of (await this.organization.groups.list({ parentId: groupId })).items)
      await this.#removeGroup(child.id);
    await this.organization.groups.remove(groupId);
  }
}

function checked(role: SpaceRole): SpaceRole {
  if (SPACE_ROLES.includes(role)) return role;
  throw new IllegalArgumentException(`A role in a space is one of ${SPACE_ROLES.join(', ')}.`);
}
