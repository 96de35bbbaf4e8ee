export { ChecklistPortlet } from './checklist-portlet.js';
export { TextPortlet } from './text-portlet.js';
