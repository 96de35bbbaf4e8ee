import { component } from 'mortise';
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
    return this.db.transaction(async () =>
      this.spaces.grantRole(id, user, role, await this.spaces.accessOf(caller.name)),
    );
  }

  @DELETE
  @Summary('Takes a role away; taking `member` takes them all. Anyone may give up their own')
  remove(@Context caller: Caller, @Body(MembershipBody) { user, role, space: id }: Membership): Promise<void> {
    return this.db.transaction(async () =>
      this.spaces.revokeRole(id, user, role, await this.spaces.accessOf(caller.name)),
    );
  }
}
