export { ChecklistPortlet } from './checklist-portlet.js';
export { SitesPanel } from './sites-panel.js';
export { TextPortlet } from './text-portlet.js';
