export {
  UIAbstractManagerComponent,
  UIECMAdminControlPanelActionListener,
  type AdminContext,
} from './manager-component.js';

// Exported because this addon's XML names them.
export { ConsolePortlet } from './console-portlet.js';
export { ComponentsPanel } from './kernel/components-panel.js';
export { GraphPanel } from './kernel/graph-panel.js';
export { TimelinePanel } from './kernel/timeline-panel.js';
export { WarningsPanel } from './kernel/warnings-panel.js';
export { GroupsPanel } from './organization/groups-panel.js';
export { UsersPanel } from './organization/users-panel.js';
export { CachesPanel } from './services/caches-panel.js';
export { JobsPanel } from './services/jobs-panel.js';
export { RoutesPanel } from './services/routes-panel.js';
