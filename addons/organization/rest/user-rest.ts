import { component } from 'mortise';
import { IllegalAccessException } from 'mortise/addons/commons';
import { Database } from 'mortise/addons/persistence';
import {
  Body,
  Caller,
  Context,
  DELETE,
  GET,
  Path,
  PathParam,
  POST,
  PUT,
  QueryParam,
  RolesAllowed,
  Summary,
} from 'mortise/addons/rest';
import { z } from 'zod';
import { Directory } from '../directory.js';
import { checked, passwordRule } from '../names.js';
import { OrganizationService } from '../organization-service.js';
import { PasswordHasher } from '../password-hasher.js';
import { notFound } from '../store/queries.js';
import { changesOf, LIMIT, OFFSET, pageJson, userJson, type PageJson, type UserJson } from './json.js';
import { PasswordPolicy } from './password-policy.js';

const FIELDS = {
  password: z.string(),
  firstName: z.string(),
  lastName: z.string(),
  displayName: z.string(),
  email: z.string(),
  enabled: z.boolean(),
};
const UserChanges = changesOf(FIELDS, ['userName', 'identityId', 'createdDate', 'lastLoginTime']);
const NewUser = z.strictObject(FIELDS).partial().extend({ userName: z.string() });

@component('mortise.organization.UserRest')
@Path('v1/users')
@RolesAllowed('administrators')
export class UserRest {
  static description = 'The routes with which administrators manage users.';
  static params = {};

  constructor(
    private readonly organization: OrganizationService,
    private readonly directory: Directory,
    private readonly policy: PasswordPolicy,
    private readonly hasher: PasswordHasher,
    private readonly db: Database,
  ) {}

  @GET
  @Summary('Lists users')
  async list(
    @QueryParam('q', 'string') search: string | undefined,
    @QueryParam('groupId', 'string') groupId: string | undefined,
    @QueryParam('enabled', { type: 'boolean' }) enabled: boolean | undefined,
    @QueryParam('offset', OFFSET) offset: number,
    @QueryParam('limit', LIMIT) limit: number,
  ): Promise<PageJson<UserJson>> {
    const { items, size } = await this.organization.users.list({ search, groupId, enabled, offset, limit });
    return pageJson({ items: items.map(userJson), size }, { offset, limit });
  }

  @POST
  @Summary('Creates a user')
  async create(@Body(NewUser) user: z.infer<typeof NewUser>): Promise<UserJson> {
    this.policy.require(user.password);
    return userJson(await this.organization.users.create(user));
  }

  @GET
  @Path('{userName}')
  @Summary('Gives a user')
  async get(@PathParam('userName') userName: string): Promise<UserJson> {
    return userJson((await this.organization.users.find(userName)) ?? notFound('user', userName));
  }

  @PUT
  @Path('{userName}')
  @Summary("Changes the given parts of a user's profile, password and enabled state")
  async update(
    @Context caller: Caller,
    @PathParam('userName') userName: string,
    @Body(UserChanges) { password, enabled, ...profile }: z.infer<typeof UserChanges>,
  ): Promise<UserJson> {
    if (userName === this.directory.superUser && caller.name !== userName) {
      throw new IllegalAccessException('Only the super user may change the super user.');
    }
    if (enabled === false) refuseOwn(caller, userName, 'disable');
    this.policy.require(password);
    const hash = password && (await this.hasher.hash(checked(password, passwordRule)));
    const { users } = this.organization;
    return this.db.transaction(async () => {
      if (hash) await users.setPasswordHash(userName, hash);
      if (enabled !== undefined) await users.setEnabled(userName, enabled);
      if (Object.keys(profile).length > 0) await users.update(userName, profile);
      return this.get(userName);
    });
  }

  @DELETE
  @Path('{userName}')
  @Summary('Removes a user')
  remove(@Context caller: Caller, @PathParam('userName') userName: string): Promise<void> {
    refuseOwn(caller, userName, 'remove');
    return this.organization.users.remove(userName);
  }
}

function refuseOwn(caller: Caller, userName: string, action: string): void {
  if (caller.name === userName) throw new IllegalAccessException(`You cannot ${action} your own account.`);
}
