import Sqlite from 'better-sqlite3';
import pg from 'pg';

const itemsOf = (type) => `SELECT OBJECT_ID FROM SOC_METADATA_ITEMS WHERE OBJECT_TYPE IN ('${type}')`;
const having = (name) =>
  `METADATA_ITEM_ID IN (SELECT METADATA_ITEM_ID FROM SOC_METADATA_ITEMS_PROPERTIES WHERE NAME = '${name}')`;
const idsOf = (column, rows) => `SELECT CAST(${column} AS TEXT) FROM ${rows}`;

const PAGES = "WIKI_PAGES WHERE ROOT_NAME = 'Articles' AND PARENT_PAGE_ID IS NOT NULL";
const ARTICLES = idsOf('PAGE_ID', PAGES);
const LIVING = idsOf('PAGE_ID', `${PAGES} AND NOT DELETED`);
const VERSIONS = idsOf('PAGE_VERSION_ID', `WIKI_PAGE_VERSIONS WHERE PAGE_ID IN (SELECT PAGE_ID FROM ${PAGES})`);
const DRAFTS = idsOf('DRAFT_PAGE_ID', 'WIKI_DRAFT_PAGES');
const DRAFT_ITEMS = itemsOf("newsDraftPage', 'newsLatestDraftPage");
const POSTED = `${itemsOf('newsPage')} AND ${having('publicationState')} AND ${having('activities')}`;
const FILES = 'SELECT FILE_ID FROM FILES_FILES';

/** Each gives the ids of what is half written. The routes would hide most of these. */
const FAULTS = {
  'a page without its item': `${ARTICLES} EXCEPT ${itemsOf('newsPage')}`,
  'an item without its page': `${itemsOf('newsPage')} EXCEPT ${ARTICLES}`,
  'a page without its status': `${LIVING} EXCEPT ${POSTED}`,
  'a status of a deleted page': `${POSTED} EXCEPT ${LIVING}`,
  'a page without the version of its text': `${ARTICLES} EXCEPT ${idsOf(
    'PAGE_ID',
    'WIKI_PAGES p JOIN WIKI_PAGE_VERSIONS v USING (PAGE_ID, TITLE, CONTENT) WHERE v.VERSION_NUMBER = p.LAST_VERSION_NUMBER',
  )}`,
  'a page that search lacks': `${LIVING} EXCEPT ${idsOf('PAGE_ID', 'WIKI_PAGE_WORDS')}`,
  'a page without its tag': `${LIVING} EXCEPT ${itemsOf('news')}`,
  'a tag of a deleted page': `${itemsOf('news')} EXCEPT ${LIVING}`,
  'a version without its item': `${VERSIONS} EXCEPT ${itemsOf('newsPageVersion')}`,
  'an item without its version': `${itemsOf('newsPageVersion')} EXCEPT ${VERSIONS}`,
  'a draft without its item': `${DRAFTS} EXCEPT ${DRAFT_ITEMS}`,
  'an item without its draft': `${DRAFT_ITEMS} EXCEPT ${DRAFTS}`,
  'more or fewer activities than articles': `SELECT COUNT(*) FROM SOC_ACTIVITIES EXCEPT SELECT COUNT(*) FROM ${PAGES} AND NOT DELETED`,
  'a file without all its bytes': `SELECT FILE_ID, FILE_SIZE FROM FILES_FILES EXCEPT SELECT FILE_ID, SUM(LENGTH(BYTES)) FROM FILES_CHUNKS GROUP BY FILE_ID`,
  'a file that nothing holds': `${FILES} EXCEPT SELECT FILE_ID FROM FILES_OWNERS EXCEPT SELECT FILE_ID FROM FILES_UPLOADS`,
};

const SQLITE_FAULTS = {
  'a damaged database': "SELECT * FROM pragma_integrity_check WHERE integrity_check <> 'ok'",
  'a broken reference': 'SELECT "table" FROM pragma_foreign_key_check',
};

/** Through the driver alone, so that no code of Mortise judges its own work. Gives each statement's first column. */
export async function runSql(url, statements) {
  if (url.startsWith('sqlite:')) {
    const db = new Sqlite(url.slice('sqlite:'.length), { fileMustExist: true });
    try {
      return statements.map((sql) => db.prepare(sql)).map((one) => (one.reader ? one.pluck().all() : one.run()));
    } finally {
      db.close();
    }
  }
  const client = new pg.Client(url);
  await client.connect();
  try {
    const results = [];
    for (const text of statements)
      results.push((await client.query({ text, rowMode: 'array' })).rows.map(([id]) => id));
    return results;
  } finally {
    await client.end();
  }
}

export async function faultsIn(url) {
  const faults = { ...FAULTS, ...(url.startsWith('sqlite:') && SQLITE_FAULTS) };
  const found = await runSql(url, Object.values(faults));
  return Object.keys(faults).flatMap((fault, at) => (found[at].length > 0 ? `${fault}: ${found[at]}` : []));
}
