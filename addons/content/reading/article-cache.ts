import { LRUCache } from 'lru-cache';
import { component, InitParams, param } from 'mortise';
import { Database } from 'mortise/addons/persistence';
import type { SpaceAccess } from 'mortise/addons/social';
import type { Id, News } from '../news.js';
import { allowed } from '../rights.js';
import { EntryLoader } from '../store/entry-loader.js';
import type { Article } from '../store/entry.js';
import { NewsItems } from '../store/news-items.js';
import { isOnShow } from '../store/status.js';
import { flagsOf, keyOfFlags, NewsPresenter, seenWith, type Description } from './news-presenter.js';

/** All that an article is read from, but for files, which never change. */
const TABLES = [
  'SOC_METADATAS',
  'SOC_METADATA_ITEMS',
  'SOC_METADATA_ITEMS_PROPERTIES',
  'WIKI_PAGES',
  'WIKI_PAGE_VERSIONS',
  'SOC_SPACES',
  'SOC_ACTIVITIES',
  'SOC_ACTIVITY_LIKERS',
  'SOC_ACTIVITY_COMMENTS',
  'ORG_USERS',
  'ORG_MEMBERSHIPS',
];

/** The text is there once, and twice in the JSON of each of the few ways in which it is seen. */
const sizeOf = ({ article }: Kept): number => 8_000 + 8 * article.text.body.length;
const MAX_READERS = 200;

interface Kept {
  readonly article: Article;
  readonly description: Description;
  readonly isFavoriteOf: Map<number, boolean>;
  /** By `keyOfFlags`. */
  readonly views: Map<number, News>;
}

/** What is kept is the article, never the verdict: each read is judged anew with the reader's current memberships. */
@component('mortise.content.ArticleCache')
export class ArticleCache {
  static description = 'Keeps the articles that are being read, until a table that they come from is written.';
  static params = {
    maxSize: param.int({
      default: 64,
      min: 1,
      property: 'mortise.content.cacheSize',
      description: 'About how much it may hold, in MiB.',
    }),
  };

  readonly #kept: LRUCache<string, Kept>;
  #revision: number | undefined;

  constructor(
    private readonly db: Database,
    private readonly items: NewsItems,
    private readonly loader: EntryLoader,
    private readonly presenter: NewsPresenter,
    params: InitParams,
  ) {
    this.#kept = new LRUCache({ maxSize: params.read(ArticleCache.params).maxSize * 2 ** 20, sizeCalculation: sizeOf });
  }

  async read(id: Id, lang: string | null, access: SpaceAccess): Promise<News> {
    const key = `${lang}:${id}`;
    const revision = this.db.inTransaction ? undefined : this.#refresh();
    let kept = revision === undefined ? undefined : this.#kept.get(key);
    if (!kept || (this.db.engine === 'postgres' && !(await this.#isCurrent(kept.article)))) {
      kept = await this.#load(id, lang, access);
      if (revision === this.#revision && revision !== undefined && isOnShow(kept.article.status))
        this.#kept.set(key, kept);
    }
    const { article, description, isFavoriteOf, views } = kept;
    allowed('read', article, access);
    const flags = flagsOf(
      article,
      access,
      isFavoriteOf.get(access.identityId) ?? (await this.#askFavorite(kept, access)),
    );
    const view = keyOfFlags(flags);
    if (!views.has(view)) views.set(view, seenWith(description, flags));
    return views.get(view)!;
  }

  #refresh(): number {
    const revision = this.db.revision(TABLES);
    if (revision !== this.#revision) this.#kept.clear();
    return (this.#revision = revision);
  }

  /** Word of another server's write comes just after its commit, and who may read must not lag even by that. */
  async #isCurrent({ note, item }: Article): Promise<boolean> {
    const properties = (await this.items.ofPage(note.id))?.properties;
    return JSON.stringify(properties) === JSON.stringify(item.properties);
  }

  async #load(id: Id, lang: string | null, access: SpaceAccess): Promise<Kept> {
    const article = allowed('read', await this.loader.requireArticle(id, lang), access);
    const [description] = await this.presenter.describe([article]);
    return { article, description: description!, isFavoriteOf: new Map(), views: new Map() };
  }

  async #askFavorite({ article, isFavoriteOf }: Kept, access: SpaceAccess): Promise<boolean> {
    const isFavorite = (await this.presenter.favoritesAmong([article], access)).size > 0;
    if (isFavoriteOf.size >= MAX_READERS) isFavoriteOf.clear();
    isFavoriteOf.set(access.identityId, isFavorite);
    return isFavorite;
  }
}
