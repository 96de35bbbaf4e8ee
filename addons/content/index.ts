export { NewsService } from './news-service.js';
export * from './news.js';
export { canWriteIn } from './rights.js';
export { ARTICLES } from './store/text-store.js';
export { NewsTargetingService } from './targets/news-targeting-service.js';

// Exported because this addon's XML names them.
export { Deletions } from './deletions.js';
export { Drafts } from './drafts.js';
export { NewsEvents } from './news-events.js';
export { PostScheduledNewsArticleJob } from './plugins/due-work-job.js';
export { ArticleCleanUp, ArticlesRoot, ArticleVersionListener } from './plugins/notes-plugins.js';
export { NewsActivityListener, NewsActivityTypePlugin, NewsFavoriteACLPlugin } from './plugins/social-plugins.js';
export { Posting } from './posting.js';
export { ArticleCache } from './reading/article-cache.js';
export { NewsLists } from './reading/news-lists.js';
export { NewsPresenter } from './reading/news-presenter.js';
export { NewsReader } from './reading/news-reader.js';
export { NewsSearch } from './reading/news-search.js';
export { EntryLoader } from './store/entry-loader.js';
export { NewsItems } from './store/news-items.js';
export { StatusStore } from './store/status-store.js';
export { TextStore } from './store/text-store.js';
export { SpaceNewsTargetAutoCreationListener } from './targets/space-target-listener.js';
export { TextEditor } from './text-editor.js';
export { Updates } from './updates.js';
export { Views } from './views.js';
