import { foldText, type Database } from 'mortise/addons/persistence';
import type { PageNode } from '../model.js';
import { fallbacksOf, SHOWN_VERSION } from './page-store.js';

/** A node, and how many steps it is from the page that was asked about. */
export type NodeAt = PageNode & { readonly distance: number };

const walk = (step: string): string => `WITH RECURSIVE t (PAGE_ID, PARENT_PAGE_ID, DISTANCE) AS (
    SELECT PAGE_ID, PARENT_PAGE_ID, 0 FROM WIKI_PAGES WHERE PAGE_ID = ?
    UNION ALL SELECT n.PAGE_ID, n.PARENT_PAGE_ID, t.DISTANCE + 1 FROM t JOIN WIKI_PAGES n ON ${step})`;

const SELECT_NODES = `SELECT p.PAGE_ID AS id, p.PARENT_PAGE_ID AS parentPageId, p.NAME AS name, v.TITLE AS title,
  p.OWNER AS owner, t.DISTANCE AS distance,
  EXISTS (SELECT 1 FROM WIKI_PAGES c WHERE c.PARENT_PAGE_ID = p.PAGE_ID AND c.DELETED = FALSE) AS hasChild
  FROM t JOIN WIKI_PAGES p ON p.PAGE_ID = t.PAGE_ID ${SHOWN_VERSION}`;

const UP = 'n.PAGE_ID = t.PARENT_PAGE_ID';
const DOWN = 'n.PARENT_PAGE_ID = t.PAGE_ID';

/** Each walk is one query. */
export class TreeStore {
  constructor(private readonly db: Database) {}

  /** From the root to the page itself. */
  async path(id: number, lang: string | null = null): Promise<NodeAt[]> {
    const sql = `${walk(UP)} ${SELECT_NODES} ORDER BY t.DISTANCE DESC`;
    return (await this.db.query<NodeAt>(sql, [id, ...fallbacksOf(lang)])).map(withTruth);
  }

  /** The page itself and then each level by title, without deleted pages. */
  async subtree(id: number, depth: number, lang: string | null = null): Promise<NodeAt[]> {
    const sql = `${walk(`${DOWN} WHERE n.DELETED = FALSE AND t.DISTANCE < ?`)} ${SELECT_NODES}`;
    const nodes = await this.db.query<NodeAt>(sql, [id, depth, ...fallbacksOf(lang)]);
    return nodes
      .map((node) => ({ node, key: sortKeyOf(node.title) }))
      .sort((a, b) => a.node.distance - b.node.distance || compare(a.key, b.key) || a.node.id - b.node.id)
      .map(({ node }) => withTruth(node));
  }

  /** Deleted pages too. */
  subtreeIds(id: number): Promise<number[]> {
    return this.db.queryValues(`${walk(DOWN)} SELECT PAGE_ID FROM t`, [id]);
  }
}

const withTruth = (node: NodeAt): NodeAt => ({ ...node, hasChild: Boolean(node.hasChild) });

/** Chapter 2 comes before chapter 10. */
const sortKeyOf = (title: string): string => foldText(title).replace(/\d+/g, (digits) => digits.padStart(20, '0'));
const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
