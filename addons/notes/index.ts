export {
  HOME,
  type DraftChanges,
  type DraftPage,
  type NewPage,
  type NoteProperties,
  type Page,
  type PageChanges,
  type PageNode,
  type PageReference,
  type PageVersion,
  type Wiki,
  type WikiType,
} from './model.js';
export { PageAccessPlugin, PageWikiListener, type NoteRights, type PageChange } from './plugins.js';
export { languageOf } from './arguments.js';
export type { NoteHit } from './note-finder.js';
export { NotePermissions } from './note-permissions.js';
export { NoteService } from './note-service.js';
export { WikiException } from './refusals.js';
export type { NoteQuery } from './storage/word-index.js';
export { NotesExportService } from './transfer/export-service.js';
export type { ExportStatus } from './transfer/export-store.js';
export type { ConflictMode, ImportReport } from './transfer/import-run.js';
export { NotesImportService } from './transfer/import-service.js';
export { WikiService } from './wiki-service.js';

// Exported because this addon's XML names them.
export { WikiSpaceActivityPublisher } from './listeners/activity-publisher.js';
export { NoteFavoriteACLPlugin, NoteMetadataCleaner, NotesMetadataListener } from './listeners/note-metadata.js';
export { WikiGroupEventListener, WikiSpaceListener, WikiUserEventListener } from './listeners/wiki-removal.js';
export { NotesSchema } from './notes-schema.js';
export { DataStorage } from './storage/data-storage.js';
