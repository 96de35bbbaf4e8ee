export {
  HOME,
  type DraftChanges,
  type DraftPage,
  type NewPage,
  type NoteProperties,
  type Page,
  type PageChanges,
  type PageNode,
  type PageVersion,
  type Wiki,
  type WikiType,
} from './model.js';
export { PageAccessPlugin, PageWikiListener, type NoteRights, type PageChange } from './plugins.js';
