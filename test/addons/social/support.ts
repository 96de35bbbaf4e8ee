import { Clock, ManualClock } from 'mortise/addons/commons';
import { startApp } from '../../support/app.js';
import { http } from '../../support/http.js';
import { basic, withUsers } from '../../support/users.js';

export const SOCIAL = '/portal/rest/v1/social';

/** The social addon over HTTP, on a clock that stands still. `as(user)` is a client below `SOCIAL`; `null` is a visitor. */
export async function startSocial(users, options = {}) {
  const clock = new ManualClock('2030-01-01T00:00:00Z');
  const app = await startApp(withUsers(users, { addons: ['social', 'rest'], replace: [[Clock, clock]], ...options }));
  const base = {
    get url() {
      return `${app.url}${SOCIAL}`;
    },
  };
  const as = (user) => http(base, user ? basic(user) : {});

  /** `roles` is `{ mary: 'redactor' }`. */
  async function createSpace(manager, fields = {}, roles = {}) {
    const space = ok(await as(manager).post('/spaces', { displayName: 'Team', ...fields }));
    for (const [user, role] of Object.entries(roles)) {
      ok(await as(manager).post('/spacesMemberships', { user, space: space.id, role }));
    }
    return space;
  }

  const post = async (user, space, title = 'Hello') =>
    ok(await as(user).post(`/activities?spaceId=${space.id}`, { title }));

  return Object.assign(app, { clock, as, createSpace, post });
}

/** The body of an answer that must be a success. */
export function ok(response) {
  if (response.status >= 300) throw new Error(`${response.url} gave ${response.status}: ${response.text}`);
  return response.body;
}

export const tagLink = (text) => `<a class="metadata-tag">${text}</a>`;
