export { LatestNewsPortlet } from './news/latest-news-portlet.js';
export { NewsPortlet } from './news/news-portlet.js';
export { NotesPortlet } from './notes/notes-portlet.js';
export { MySpacesPortlet } from './spaces/my-spaces-portlet.js';
export { SpacesPortlet } from './spaces/spaces-portlet.js';

// Exported because this addon's XML names them.
export { ArticleEditor } from './news/article-editor.js';
export { ArticleHistory } from './news/article-history.js';
export { ArticleList } from './news/article-list.js';
export { ArticlePage } from './news/article-page.js';
export { Newsroom } from './news/newsroom.js';
export { PublishPage } from './news/publish-page.js';
export { Reactions } from './news/reactions.js';
export { SpaceChooser } from './news/space-chooser.js';
export { NoteEditor } from './notes/note-editor.js';
export { NoteHistory } from './notes/note-history.js';
export { NoteMover } from './notes/note-mover.js';
export { NotePage } from './notes/note-page.js';
export { NoteTree } from './notes/note-tree.js';
export { Notebooks } from './notes/notebooks.js';
export { NotesOverview } from './notes/notes-overview.js';
export { AppRoutes } from './routes.js';
export { SpaceList } from './spaces/space-list.js';
export { SpaceMembers } from './spaces/space-members.js';
export { SpacePage } from './spaces/space-page.js';
export { SpaceSettings } from './spaces/space-settings.js';
