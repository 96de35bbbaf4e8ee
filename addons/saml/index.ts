// This addon is set up by properties and has no API: these are the classes that its XML names.
export { LogoutFilter, SamlSignInProvider } from './plugins.js';
export { SamlSchema } from './protocol/records.js';
export { SamlPages } from './saml-pages.js';
export { SamlUsers } from './saml-users.js';
export { ServiceProvider } from './service-provider.js';
export { SamlSettings } from './settings/saml-settings.js';
