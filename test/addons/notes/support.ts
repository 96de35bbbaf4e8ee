import { SpaceService } from 'mortise/addons/social';
import { startApp } from '../../support/app.js';
import { http } from '../../support/http.js';
import { ADMIN, basic, withUsers } from '../../support/users.js';

const USERS = { manager: '', redactor: '', publisher: '', member: '', outsider: '', administrator: ADMIN };

/** Enough of a PNG to pass for one. */
export const png = (mark: string) => Buffer.from(`\x89PNG\r\n\x1a\n\0\0\0\rIHDR${mark}`, 'latin1');

export function ok(response) {
  if (response.status !== 200) throw new Error(`${response.url} gave ${response.status}: ${response.text}`);
  return response.body;
}

/** Notes on HTTP, with a client for each role. A client's paths begin after /portal/rest/notes. */
export async function startNotes(options = {}) {
  const app = await startApp(withUsers(USERS, { addons: ['notes', 'rest'], ...options }));
  const clientOf = (headers) => ({
    ...http(
      {
        get url() {
          return `${app.url}/portal/rest/notes/`;
        },
      },
      headers,
    ),
    rest: http(
      {
        get url() {
          return `${app.url}/portal/rest/`;
        },
      },
      headers,
    ),
  });
  const as: Record<string, ReturnType<typeof clientOf>> = { anonymous: clientOf({}) };
  for (const user of Object.keys(USERS)) as[user] = clientOf(basic(user));

  const upload = async (content, name = 'image.png', user = 'manager') =>
    ok(await as[user].rest.upload('upload', { file: { name, content } })).uploadId;

  /** A space with a user in each role, and its opened wiki. */
  async function newSpace({ hasRedactors = true } = {}) {
    const spaces = app.get(SpaceService);
    const space = await spaces.createSpace({ displayName: 'Team' }, 'manager');
    for (const role of ['member', 'publisher', 'redactor'] as const) {
      await spaces.addRole(space, role, role === 'redactor' && !hasRedactors ? 'member' : role);
    }
    const path = `group${space.groupId}`;
    const home = ok(await as.manager.get(`note/${path}/Home`));
    const add = async (title, more = {}) =>
      ok(await as.manager.post('note', { title, parentPageId: home.id, ...more }));
    const titlesOf = (nodes) =>
      nodes.map(({ name, children }) => (children.length ? { [name]: titlesOf(children) } : name));
    const outline = async (type = 'published') =>
      titlesOf(ok(await as.manager.get(`tree/all/${type}?path=${path}/Home`)).treeNodeData[0].children);
    return { space, path, home, add, outline };
  }

  return { app, as, upload, newSpace };
}

export type Notes = Awaited<ReturnType<typeof startNotes>>;

/** Polls until the export has ended. */
export async function exportStatus(client, exportId) {
  for (;;) {
    const state = ok(await client.get(`note/export/status/${exportId}`));
    if (!['STARTED', 'IN_PROGRESS'].includes(state.status)) return state;
  }
}
