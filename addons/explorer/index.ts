export { ExplorerComponent, UIActionBarActionListener, type ExplorerContext } from './context.js';

// Exported because this addon's XML names them.
export { AddFolder, Delete, Move } from './buttons/arranging.js';
export { AddDocument, EditDocument, Upload } from './buttons/dialogs.js';
export { Download, ExportNode } from './buttons/downloads.js';
export { ManageVersions } from './buttons/manage-versions.js';
export { ExplorerPortlet } from './explorer-portlet.js';
export { DocumentView } from './views/document-view.js';
export { ExplorerFrame } from './views/explorer-frame.js';
export { Listings } from './views/listings.js';
export { PublicationPanel } from './views/publication-panel.js';
export { TextViewer } from './views/text-viewer.js';
