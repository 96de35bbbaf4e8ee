export { Administration } from './administration.js';
export { Directory } from './directory.js';
export { Identity } from './identity.js';
export { IdentityRegistry, type RegisteredIdentity } from './identity-registry.js';
export {
  GroupEventListener,
  MembershipEventListener,
  MembershipTypeEventListener,
  UserEventListener,
} from './listeners.js';
export type {
  Group,
  Membership,
  MembershipType,
  NewGroup,
  NewUser,
  Page,
  Paging,
  Profile,
  User,
  UserChanges,
} from './model.js';
export { OrganizationService } from './organization-service.js';
export { OwnAccount } from './own-account.js';
export { splitMemberships } from './names.js';
export { PermissionCheck } from './permission-check.js';
export { UserSettings } from './user-settings.js';

export { JoinGroup, NewUserConfig } from './seeding/new-user-config.js';
export { NewUserEventListener } from './seeding/new-user-event-listener.js';
export { GroupConfig, MembershipTypeConfig, OrganizationConfig, UserConfig } from './seeding/organization-config.js';
export { OrganizationDatabaseInitializer } from './seeding/organization-database-initializer.js';

export type { ProviderSession } from './sign-in/logins.js';
export { plainPage } from './sign-in/plain-page.js';
export { SignInProvider, SignInView, type SignInForm } from './sign-in/plugins.js';
export { SignInService, signInUrl } from './sign-in/sign-in-service.js';

// Exported because this addon's XML names them.
export { PasswordHasher } from './password-hasher.js';
export { PasswordPolicy } from './password-policy.js';
export { SuperUserPassword } from './seeding/super-user-password.js';
export { Logins } from './sign-in/logins.js';
export { PasswordCheck } from './sign-in/password-check.js';
export { Throttle } from './sign-in/throttle.js';
export { Accounts } from './store/accounts.js';
export { OrganizationSchema } from './store/schema.js';
