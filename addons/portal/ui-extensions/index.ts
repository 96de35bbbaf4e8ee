export {
  FileFilter,
  UIExtensionFilter,
  UIExtensionFilters,
  UserACLFilter,
  type UIExtensionFilterType,
} from './filters.js';
export { extensionButton, UIComponent, UIExtensionEventListener, type UIExtensionContext } from './ui-component.js';
export { UIExtensionManager, type Frame, type ShownExtension } from './ui-extension-manager.js';
export { UIExtension, UIExtensionPlugin } from './ui-extension.js';
