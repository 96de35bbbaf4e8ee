import { cpSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { corpusOf, READER } from '../content/corpus.mjs';
import { pathOf } from './servers.mjs';

export const ARTICLES = 100_000;

/** The default application. */
export function defaultHome(home) {
  cpSync(pathOf('../../conf'), join(home, 'conf'), { recursive: true });
  return home;
}

export function homeWithItems(home) {
  cpSync(pathOf('items'), join(home, 'extensions/items'), { recursive: true });
  return defaultHome(home);
}

/** The corpus is copied, because the mixed load writes. */
export async function homeWithArticles(folder) {
  const home = join(folder, 'articles');
  cpSync(await corpusOf(ARTICLES, folder), home, { recursive: true });
  return defaultHome(home);
}

/** The posted articles of the reader's spaces: a sixth of all, and more than the cache holds. */
export function readableIds(home) {
  const db = new Sqlite(join(home, 'data/mortise.db'), { readonly: true });
  const has = (name, value) => `EXISTS (SELECT 1 FROM SOC_METADATA_ITEMS_PROPERTIES p
    WHERE p.METADATA_ITEM_ID = i.METADATA_ITEM_ID AND NAME = '${name}' AND VALUE = '${value}')`;
  const sql = `SELECT OBJECT_ID FROM SOC_METADATA_ITEMS i JOIN SOC_SPACES USING (SPACE_ID)
    WHERE OBJECT_TYPE = 'newsPage' AND GROUP_ID IN (SELECT GROUP_ID FROM ORG_MEMBERSHIPS WHERE USER_NAME = ?)
      AND ${has('publicationState', 'posted')} AND NOT ${has('archived', 'true')} AND NOT ${has('audience', 'all')}`;
  const ids = db.prepare(sql).pluck().all(READER.userName);
  db.close();
  return ids;
}

/** Gives the reader's cookie. */
export async function signIn({ url }) {
  const body = new URLSearchParams({ username: READER.userName, password: READER.password });
  const answer = await fetch(`${url}/portal/login`, { method: 'POST', body, redirect: 'manual' });
  return answer.headers.getSetCookie()[0].split(';')[0];
}
