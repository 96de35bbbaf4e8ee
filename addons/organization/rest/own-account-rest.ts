import { component } from 'mortise';
import { IllegalAccessException } from 'mortise/addons/commons';
import { Body, Caller, Context, GET, Path, PUT, RestRequest, RolesAllowed, Summary } from 'mortise/addons/rest';
import { z } from 'zod';
import { Directory } from '../directory.js';
import type { Identity } from '../identity.js';
import { OrganizationService } from '../organization-service.js';
import { PasswordCheck } from '../sign-in/password-check.js';
import { SignInService } from '../sign-in/sign-in-service.js';
import { PasswordPolicy } from './password-policy.js';

const PasswordChange = z.object({ currentPassword: z.string(), newPassword: z.string() });

type OwnJson = Pick<Identity, 'userName' | 'displayName' | 'memberships' | 'isAdministrator'> & {
  identityId: string;
  roles: string[];
};

@component('mortise.organization.OwnAccountRest')
@Path('v1/me')
@RolesAllowed('users', 'externals', 'guests', 'administrators')
export class OwnAccountRest {
  static description = "The routes for the caller's own account.";
  static params = {};

  constructor(
    private readonly organization: OrganizationService,
    private readonly directory: Directory,
    private readonly passwords: PasswordCheck,
    private readonly policy: PasswordPolicy,
    private readonly signIn: SignInService,
  ) {}

  @GET
  @Summary('Tells who the caller is')
  async get(@Context caller: Caller): Promise<OwnJson> {
    const { identityId, displayName, memberships, isAdministrator } = await this.directory.identityOf(caller.name);
    const roles = [...caller.roles].sort();
    return { userName: caller.name, identityId: String(identityId), displayName, memberships, roles, isAdministrator };
  }

  @PUT
  @Path('password')
  @Summary("Changes the caller's password, which ends their logins in other browsers")
  async changePassword(
    @Context request: RestRequest,
    @Body(PasswordChange) { currentPassword, newPassword }: z.infer<typeof PasswordChange>,
  ): Promise<void> {
    const userName = request.caller.name;
    this.policy.require(newPassword);
    if (!(await this.passwords.verify({ userName, password: currentPassword, address: request.clientAddress }))) {
      throw new IllegalAccessException('The current password is wrong.', { code: 'wrong-password' });
    }
    const login = request.caller.scheme === 'cookie' ? await this.signIn.loginOf(request) : undefined;
    await this.organization.users.setPassword(userName, newPassword);
    if (login) await this.signIn.signIn(request, userName, login.session);
  }
}
