import { isDeepStrictEqual } from 'node:util';
import DataLoader from 'dataloader';
import { LRUCache } from 'lru-cache';
import { component, InitParams, param } from 'mortise';
import type { MetadataItem } from 'mortise/addons/metadata';
import { Database, parseId } from 'mortise/addons/persistence';
import type { SpaceAccess } from 'mortise/addons/social';
import type { Id, News } from '../news.js';
import { allowed } from '../rights.js';
import { EntryLoader, noSuch } from '../store/entry-loader.js';
import type { Article } from '../store/entry.js';
import { NewsItems } from '../store/news-items.js';
import { isOnShow } from '../store/status.js';
import { NewsPresenter, seenBy } from './news-presenter.js';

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

const sizeOf = ({ article }: Kept): number => 8_000 + 2 * article.text.body.length;
const MAX_READERS = 200;

type Lang = string | null;
type Wanted = readonly [id: string, lang: Lang];

const keyOf = ([id, lang]: Wanted): string => `${lang}:${id}`;

interface Kept {
  readonly article: Article;
  readonly description: News;
  readonly isFavoriteOf: Map<number, boolean>;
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
  /** Requests that arrive together share their queries. None joins queries that have begun, so none gets older rows. */
  readonly #together = new DataLoader((wanted: readonly Wanted[]) => this.#findAll(wanted), {
    cache: false,
    maxBatchSize: 100,
    batchScheduleFn: setImmediate,
  });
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

  async read(id: Id, lang: Lang, access: SpaceAccess): Promise<News> {
    const kept = await this.#find([String(parseId(String(id)) ?? 0), lang]);
    if (!kept) throw noSuch('article', id);
    const article = allowed('read', kept.article, access);
    const isFavorite = kept.isFavoriteOf.get(access.identityId) ?? (await this.#askFavorite(kept, access));
    return seenBy(access, article, kept.description, isFavorite);
  }

  async #find(wanted: Wanted): Promise<Kept | undefined> {
    if (this.db.inTransaction) return (await this.#findAll([wanted]))[0];
    // Word of another server's write comes just after its commit, and who may read must not lag even by that.
    const isTrusted = this.db.engine === 'sqlite' && this.#kept.has(keyOf(wanted));
    if (isTrusted) this.#refresh();
    return (isTrusted && this.#kept.get(keyOf(wanted))) || this.#together.load(wanted);
  }

  /** The item, which says who may read and when the text last changed, is always read anew. */
  async #findAll(wanted: readonly Wanted[]): Promise<(Kept | undefined)[]> {
    const usesCache = !this.db.inTransaction;
    const revision = usesCache && this.#refresh();
    const items = await this.items.ofPages(wanted.map(([id]) => id));
    const found = new Map<string, Kept>();
    const missing = new Map<Lang, Set<MetadataItem>>();
    for (const [id, lang] of wanted) {
      const item = items.get(id);
      const kept = usesCache && this.#kept.get(keyOf([id, lang]));
      if (kept && isDeepStrictEqual(kept.article.item, item)) found.set(keyOf([id, lang]), kept);
      else if (item) missing.set(lang, (missing.get(lang) ?? new Set<MetadataItem>()).add(item));
    }
    for (const [lang, ofLanguage] of missing) {
      for (const kept of await this.#load([...ofLanguage], lang)) {
        const key = keyOf([kept.description.id, lang]);
        found.set(key, kept);
        if (revision === this.#revision && isOnShow(kept.article.status)) this.#kept.set(key, kept);
      }
    }
    const loaded = [...missing.values()].flatMap((ofLanguage) => [...ofLanguage]);
    if (revision !== false && (await this.#haveChanged(loaded, revision)))
      return this.db.maintenance.snapshot(() => this.#findAll(wanted));
    return wanted.map((one) => found.get(keyOf(one)));
  }

  /** A write between an item and its text would show the new text to the old audience. */
  async #haveChanged(items: readonly MetadataItem[], revision: number): Promise<boolean> {
    if (items.length === 0 || (this.db.engine === 'sqlite' && this.#refresh() === revision)) return false;
    const now = await this.items.ofPages(items.map(({ object }) => object.id));
    return items.some((item) => !isDeepStrictEqual(item, now.get(item.object.id)));
  }

  #refresh(): number {
    const revision = this.db.revision(TABLES);
    if (revision !== this.#revision) this.#kept.clear();
    return (this.#revision = revision);
  }

  async #load(items: readonly MetadataItem[], lang: Lang): Promise<Kept[]> {
    const articles = await this.loader.articles(items, lang);
    const descriptions = await this.presenter.describe(articles);
    return articles.map((article, at) => ({ article, description: descriptions[at]!, isFavoriteOf: new Map() }));
  }

  async #askFavorite({ article, isFavoriteOf }: Kept, access: SpaceAccess): Promise<boolean> {
    const isFavorite = (await this.presenter.favoritesAmong([article], access)).size > 0;
    if (isFavoriteOf.size >= MAX_READERS) isFavoriteOf.clear();
    isFavoriteOf.set(access.identityId, isFavorite);
    return isFavorite;
  }
}
