export { BaseResourceBundlePlugin } from './base-resource-bundle-plugin.js';
export { LocaleConfigService } from './locale-config-service.js';
export { parseLocale } from './locale.js';
export type { LocaleConfig, Orientation } from './locales-file.js';
export { ResourceBundleService } from './resource-bundle-service.js';
export { ResourceBundle } from './resource-bundle.js';
