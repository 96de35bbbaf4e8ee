import { component } from 'mortise';
import { ConflictException, IllegalAccessException } from 'mortise/addons/commons';
import { Database } from 'mortise/addons/persistence';
import { Body, Caller, Context, DELETE, Path, POST, RolesAllowed, Summary } from 'mortise/addons/rest';
import { z } from 'zod';
import { SpaceService } from '../spaces/space-service.js';
import { SPACE_ROLES } from '../spaces/space.js';
import { SpaceReference } from './parameters.js';

const MembershipBody = z.object({
  user: z.string().min(1),
  space: SpaceReference,
  role: z.string().toLowerCase().pipe(z.enum(SPACE_ROLES)).default('member'),
});
type Membership = z.infer<typeof MembershipBody>;

@component('org.exoplatform.social.rest.impl.spacemembership.SpaceMembershipRest')
@Path('v1/social/spacesMemberships')
@RolesAllowed('users')
export class SpaceMembershipRest {
  static description = 'The routes that give and take roles in a space.';
  static params = {};

  constructor(
    private readonly db: Database,
    private readonly spaces: SpaceService,
  ) {}

  @POST
  @Summary('Gives a user a role. Anyone may join a public space')
  add(@Context caller: Caller, @Body(MembershipBody) { user, role, space: id }: Membership): Promise<void> {
    return this.db.transaction(async () => {
      const access = await this.spaces.accessOf(caller.name);
      const space = await this.spaces.requireVisibleSpace(id, access);
      const isJoining = user === caller.name && role === 'member' && space.visibility === 'public';
      if (!isJoining && !access.canManage(space))
        throw new IllegalAccessException("Only the space's managers give roles.");
      await this.spaces.addRole(space, user, role);
    });
  }

  @DELETE
  @Summary('Takes a role away; taking `member` takes them all. Anyone may give up their own')
  remove(@Context caller: Caller, @Body(MembershipBody) { user, role, space: id }: Membership): Promise<void> {
    return this.db.transaction(async () => {
      const access = await this.spaces.accessOf(caller.name);
      const space = await this.spaces.requireVisibleSpace(id, access);
      if (user !== caller.name && !access.canManage(space)) {
        throw new IllegalAccessException("Only the space's managers take roles away.");
      }
      await this.spaces.removeRole(space, user, role);
      if (access.isSuperManager || !access.isManager(space)) return;
      if ((await this.spaces.getMembers(space, { role: 'manager', limit: 1 })).size === 0) {
        const message = 'You are the last manager of this space. Name another first, or delete the space.';
        throw new ConflictException(message, { code: 'last-manager' });
      }
    });
  }
}
