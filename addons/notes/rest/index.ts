export { DraftRest } from './draft-rest.js';
export { NoteEditor } from './note-editor.js';
export { NoteJson } from './note-json.js';
export { NotesRestService } from './notes-rest.js';
export { SearchRest } from './search-rest.js';
export { TransferRest } from './transfer-rest.js';
export { TreeRest } from './tree-rest.js';
export { VersionRest } from './version-rest.js';
