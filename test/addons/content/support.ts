import { Clock, ManualClock } from 'mortise/addons/commons';
import { Database } from 'mortise/addons/persistence';
import { startApp } from '../../support/app.js';
import { http } from '../../support/http.js';
import { ADMIN, basic, withUsers } from '../../support/users.js';

export const CONTENTS = '/content/rest/contents';
export const TARGETS = '/content/rest/targeting';
export const NOTES = '/portal/rest/notes';
export const SOCIAL = '/portal/rest/v1/social';
export const NOW = '2030-01-15T10:00:00.000Z';

/** The job runs every two minutes. */
export const JOB_PERIOD = 120_000;

const USERS = {
  outsider: '',
  member: '',
  redactor: '',
  publisher: '',
  manager: '',
  administrator: ADMIN,
  contributor: 'publisher:/platform/web-contributors',
  curator: 'manager:/platform/web-contributors',
};

/** The smallest PNG header, with a mark to tell images apart. */
export const png = (mark = '') =>
  Buffer.concat([Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), Buffer.from(mark)]);

/** The body of an answer that must be a success. */
export async function ok(answer) {
  const { status, body, url } = await answer;
  if (status >= 300) throw new Error(`${url} gave ${status}: ${JSON.stringify(body)}`);
  return body;
}

export const statusOf = async (answer) => (await answer).status;

/** A server with a user for each role, a manual clock, and short ways to do what most tests begin with. */
export async function startContent(options = {}) {
  const clock = new ManualClock(NOW);
  const app = await startApp(withUsers(USERS, { addons: ['rest', 'content'], replace: [[Clock, clock]], ...options }));
  const as = Object.fromEntries(Object.keys(USERS).map((name) => [name, http(app, basic(name))]));
  as.anonymous = http(app);
  let spaces = 0;

  const join = (space, user, role = 'member') =>
    ok(as.administrator.post(`${SOCIAL}/spacesMemberships`, { user, space: space.id, role }));

  return {
    app,
    clock,
    as,
    join,
    leave: (space, user, role = 'member') =>
      ok(as.administrator.delete(`${SOCIAL}/spacesMemberships`, { user, space: space.id, role })),

    /** Each of `roles` is given to the user of that name. */
    async space({ roles = ['member', 'redactor', 'publisher'], by = 'manager', ...fields } = {}) {
      const space = await ok(as[by].post(`${SOCIAL}/spaces`, { displayName: `Space ${++spaces}`, ...fields }));
      for (const role of roles) await join(space, role, role);
      return space;
    },

    draft: (space, fields = {}, by = 'manager') =>
      ok(as[by].post(CONTENTS, { spaceId: space.id, title: 'A draft', body: '<p>Soon</p>', ...fields })),

    post: (space, fields = {}, by = 'manager') =>
      ok(
        as[by].post(CONTENTS, {
          spaceId: space.id,
          title: 'An article',
          body: '<p>Now</p>',
          publicationState: 'posted',
          ...fields,
        }),
      ),

    /** An hour ahead, unless the fields say when. */
    async schedule(space, fields = {}, by = 'manager') {
      const draft = await this.draft(space, {}, by);
      const schedulePostDate = new Date(clock.millis() + 3_600_000).toISOString();
      return ok(as[by].patch(`${CONTENTS}/schedule?type=draft`, { id: draft.id, schedulePostDate, ...fields }));
    },

    read: ({ id }, query = {}, by = 'manager') => ok(as[by].get(`${CONTENTS}/${id}`, { query })),
    put: ({ id }, fields, query = {}, by = 'manager') => ok(as[by].put(`${CONTENTS}/${id}`, fields, { query })),
    list: (query = {}, by = 'manager') => ok(as[by].get(CONTENTS, { query })),
    search: (query, by = 'manager') => ok(as[by].get(`${CONTENTS}/search`, { query })),
    byTarget: (name, by = 'manager', query = {}) =>
      ok(as[by].get(`${CONTENTS}/byTarget/${encodeURIComponent(name)}`, { query })),
    stream: async (space, by = 'manager') =>
      (await ok(as[by].get(`${SOCIAL}/activities`, { query: { spaceId: space.id } }))).activities,
    share: (article, space, by = 'manager') =>
      ok(as[by].post(`${SOCIAL}/activities/${article.activityId}/share`, { targetSpaces: [space.id] })),
    target: (name, permissions) => ok(as.curator.post(TARGETS, { name, properties: { label: name, permissions } })),

    upload: async (name, content, by = 'manager', type = undefined) =>
      (await ok(as[by].upload('/portal/rest/upload', { file: { name, content, type } }))).uploadId,

    count: (from, params = []) => app.get(Database).queryValue(`SELECT COUNT(*) FROM ${from}`, params),

    /** The properties of the `news` items of one object. */
    async items(type, id) {
      const rows = await app.get(Database).query(
        `SELECT i.METADATA_ITEM_ID AS item, p.NAME AS name, p.VALUE AS value FROM SOC_METADATA_ITEMS i
         JOIN SOC_METADATAS m ON m.METADATA_ID = i.METADATA_ID
         LEFT JOIN SOC_METADATA_ITEMS_PROPERTIES p ON p.METADATA_ITEM_ID = i.METADATA_ITEM_ID
         WHERE m.TYPE = 1000 AND m.NAME = 'news' AND i.OBJECT_TYPE = ? AND i.OBJECT_ID = ?`,
        [type, String(id)],
      );
      return [...new Set(rows.map(({ item }) => item))].map((item) =>
        Object.fromEntries(rows.filter((row) => row.item === item && row.name).map(({ name, value }) => [name, value])),
      );
    },
  };
}

/** One server for the tests of a file. None of them may make it log an error. */
export function useContent(options = {}) {
  const site = {};
  beforeAll(async () => Object.assign(site, await startContent(options)));
  afterEach(() => expect(site.app.logs.splice(0).filter(({ level }) => level === 'error')).toEqual([]));
  afterAll(() => site.app?.close());
  return site;
}

export const titlesOf = (list) => (list.news ?? list).map(({ title }) => title);
