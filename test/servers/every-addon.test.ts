import { join } from 'node:path';
import { until } from '../addons/persistence/shop.js';
import { HOST, SITE_KEYS, useProvider } from '../addons/saml/site.js';
import { onPostgres } from '../support/app.js';
import { serve } from '../support/command.js';
import { pluginXml } from '../support/declare.js';
import { makeHome } from '../support/home.js';
import { http } from '../support/http.js';
import { basic, PASSWORD, signIn, usersXml } from '../support/users.js';
import { emptyDatabase, inDatabase } from './support.js';

const CONTENTS = '/content/rest/contents';
const SOCIAL = '/rest/v1/social';

/** Tells of each post from inside its transaction. The first server to post "Cut" hangs there. */
const witness = (marker) => ({
  'extensions/witness/conf/portal/configuration.xml': `<configuration>${pluginXml(
    'org.exoplatform.social.core.manager.ActivityManager',
    'registerActivityListener',
    '../../index.mjs#Witness',
  )}</configuration>`,
  'extensions/witness/index.mjs': `
    import { mkdirSync } from 'node:fs';
    import { ActivityListenerPlugin } from 'mortise/addons/social';
    export class Witness extends ActivityListenerPlugin {
      async saveActivity({ title }) {
        console.log('Posting ' + title);
        if (title === 'Cut' && mkdirSync(${JSON.stringify(marker)}, { recursive: true })) await new Promise(() => {});
      }
    }`,
});

(onPostgres ? describe : describe.skip)('two processes with every addon on one PostgreSQL', () => {
  const { provider, visitor } = useProvider();
  let files, home, a, b, root, spaceId;

  async function newHome(url) {
    const properties = `mortise.database.url=${url}
      mortise.password.cost=4
      meeds.content.postScheduledNewsArticle.job.cron=* * * * * ?
      gatein.sso.enabled=true
      gatein.sso.skip.jsp.redirection=false
      gatein.sso.sp.host=${HOST}
      gatein.sso.sp.key=sp.key
      gatein.sso.sp.certificate=sp.crt
      gatein.sso.idp.url=${provider.url}/sso
      gatein.sso.idp.certificate=idp.crt`;
    return makeHome({ ...files, 'conf/exo.properties': properties });
  }

  const post = async (title, more = {}) =>
    (await http(a, root).post(CONTENTS, { spaceId, title, publicationState: 'posted', ...more })).body;
  const passwordsOf = (...servers) => servers.flatMap(({ output }) => /password: (\S+)/.exec(output.stdout)?.[1] ?? []);
  const timesPosted = (title, server) => server.output.stdout.split(`Posting ${title}\n`).length - 1;

  beforeAll(async () => {
    files = {
      ...witness(join(makeHome(), 'cut')),
      'extensions/users.xml': `<configuration>${usersXml({ john: '', mary: '', ann: '' })}</configuration>`,
      ...{ 'sp.key': SITE_KEYS.key, 'sp.crt': SITE_KEYS.certificate, 'idp.crt': provider.keys.certificate },
    };
    const url = await emptyDatabase();
    home = await newHome(url);
    [a, b] = await Promise.all([serve(home), serve(await newHome(url))]);
    root = basic('root', passwordsOf(a, b)[0]);
  }, 120_000);
  afterAll(() => Promise.all([a, b].map((server) => server?.stop('SIGKILL'))));

  test('that boot together seed just what one would', async () => {
    const countRows = async (db) => {
      // A job gets its row only some time after the boot.
      const sql = "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'scheduler_jobs'";
      const counts = {};
      for (const table of await db.queryValues(sql))
        counts[table] = await db.queryValue(`SELECT COUNT(*) FROM ${table}`);
      return counts;
    };
    const rowsOf = (home) => inDatabase(home, countRows, { 'mortise.addons': 'persistence' });
    const lone = await newHome(await emptyDatabase());
    await (await serve(lone)).stop();
    const [together, alone] = [await rowsOf(home), await rowsOf(lone)];
    expect(together).toEqual(alone);
    expect(together.org_users).toBe(4);
    expect(passwordsOf(a, b)).toHaveLength(1);
  }, 120_000);

  test('share a login, an upload and a sign-out', async () => {
    spaceId = (await http(a, root).post(`${SOCIAL}/spaces`, { displayName: 'Desk' })).body.id;
    const { uploadId } = (await http(a, root).upload('/rest/upload', { file: { name: 'a.txt', content: 'both' } }))
      .body;
    const draft = await http(b, root).post(CONTENTS, { spaceId, attachments: [{ uploadId }] });
    expect((await http(a, root).get(draft.body.attachments[0].url)).text).toBe('both');

    const login = await signIn(a, 'john');
    expect((await http(b, login).get('/rest/v1/me')).body.userName).toBe('john');
    await http(a, login).form('/portal/logout', {});
    expect((await http(b, login).get('/rest/v1/me')).status).toBe(401);
  });

  test('finish a SAML sign-in that the other began, and refuse the response that the other has used', async () => {
    provider.register((await http(a).get('/portal/saml/metadata')).text);
    const balancer = { url: a.url };
    const browser = visitor(balancer);
    let assertion;
    const response = await browser.fetchResponse({ inner: (xml) => (assertion = xml) }, '/portal/sso');
    const cookiesBefore = new Map(browser.cookies);
    balancer.url = b.url;
    await browser.deliver(response);
    expect(await browser.whoAmI()).toBe('john');

    const again = visitor(a);
    cookiesBefore.forEach((value, name) => again.cookies.set(name, value));
    await again.deliver(response);
    await a.printed(/InResponseTo is not valid/, 'stderr');
    await again.signIn({ inner: () => assertion }, '/portal/sso');
    await a.printed(/already been received/, 'stderr');
    expect(await again.whoAmI()).toBeUndefined();
  });

  describe('refuse at the very next request', () => {
    const membership = (user) => ({ user, space: spaceId });
    const join = (user) => http(a, root).post(`${SOCIAL}/spacesMemberships`, membership(user));

    /** The reads before the loss fill the caches of the server that is asked. */
    async function statusAfter(loss, { id }, reader) {
      const read = async () => (await http(b, reader).get(`${CONTENTS}/${id}`)).status;
      expect([await read(), await read()]).toEqual([200, 200]);
      expect((await loss()).status).toBeLessThan(300);
      return read();
    }

    test('a member who was removed', async () => {
      await join('mary');
      const leave = () => http(a, root).delete(`${SOCIAL}/spacesMemberships`, membership('mary'));
      expect(await statusAfter(leave, await post('Members'), await signIn(b, 'mary'))).toBe(403);
    });

    test('a user who was disabled, and a password that was changed', async () => {
      await Promise.all(['ann', 'mary'].map(join));
      const change = (user, changes) => () => http(a, root).put(`/rest/v1/users/${user}`, changes);
      const article = await post('Enabled');
      expect(await statusAfter(change('ann', { enabled: false }), article, await signIn(b, 'ann'))).toBe(401);
      expect(await statusAfter(change('mary', { password: `${PASSWORD}!` }), article, basic('mary'))).toBe(401);
    });

    test.each([
      ['unpublished', 403, ({ id }) => http(a, root).put(`${CONTENTS}/${id}`, { published: false })],
      ['archived', 403, ({ id }) => http(a, root).post(`${CONTENTS}/${id}/archive`)],
      ['deleted', 404, ({ id }) => http(a, root).delete(`${CONTENTS}/${id}`)],
    ])('an article that was %s', async (title, status, loss) => {
      const article = await post(title, { published: true, audience: 'all' });
      expect(await statusAfter(() => loss(article), article, basic('john'))).toBe(status);
    });

    test('an article whose share was deleted', async () => {
      const other = (await http(a, basic('john')).post(`${SOCIAL}/spaces`, { displayName: 'Other' })).body.id;
      const article = await post('Shared', { activityPosted: true });
      await http(a, root).post(`${SOCIAL}/activities/${article.activityId}/share`, { targetSpaces: [other] });
      const [share] = (await http(a, root).get(`${SOCIAL}/activities?spaceId=${other}`)).body.activities;
      const unshare = () => http(a, root).delete(`${SOCIAL}/activities/${share.id}`);
      expect(await statusAfter(unshare, article, basic('john'))).toBe(403);
    });
  });

  describe('post a scheduled article once', () => {
    async function schedule(title) {
      const { id } = (await http(a, root).post(CONTENTS, { spaceId, title })).body;
      const schedulePostDate = new Date(Date.now() + 1000).toISOString();
      const input = { id, schedulePostDate, activityPosted: true };
      return (await http(a, root).patch(`${CONTENTS}/schedule?type=draft`, input)).body.id;
    }

    async function activitiesOnceIsPosted(server, id) {
      await until(async () => (await http(server, root).get(`${CONTENTS}/${id}`)).body.publicationState === 'posted');
      const { activities } = (await http(server, root).get(`${SOCIAL}/activities?spaceId=${spaceId}`)).body;
      return activities.filter(({ templateParams }) => templateParams.newsId === id);
    }

    test('when both run the job', async () => {
      // The second is posted by a later firing, which must leave the first alone.
      for (const title of ['First', 'Second'])
        expect(await activitiesOnceIsPosted(b, await schedule(title))).toHaveLength(1);
      expect(timesPosted('First', a) + timesPosted('First', b)).toBe(1);
    });

    test('when the one that is posting it is killed', async () => {
      const id = await schedule('Cut');
      await until(() => timesPosted('Cut', a) + timesPosted('Cut', b) > 0);
      const [holder, heir] = timesPosted('Cut', a) > 0 ? [a, b] : [b, a];
      expect((await http(heir, root).get(`${CONTENTS}/${id}`)).body.publicationState).toBe('staged');
      await holder.stop('SIGKILL');
      expect(await activitiesOnceIsPosted(heir, id)).toHaveLength(1);
      await heir.stop();
      expect(timesPosted('Cut', heir)).toBe(1);
    });
  });
});
