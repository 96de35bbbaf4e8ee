import { readFileSync } from 'node:fs';
import { OrganizationService } from 'mortise/addons/organization';
import { startApp } from '../support/app.js';
import { http } from '../support/http.js';
import { shared } from '../support/shared.js';
import { addUser, basic } from '../support/users.js';

const corpus = (path) => readFileSync(shared(`conformance/corpus/${path}/organization/organization-configuration.xml`));

let app, organization;
beforeAll(async () => {
  app = await startApp({
    addons: ['organization', 'rest'],
    skipUnknown: true,
    properties: { 'mortise.password.cost': 4 },
    files: {
      'extensions/portal.xml': corpus('portal/web/portal/src/main/webapp/WEB-INF/conf'),
      'extensions/social.xml': corpus('social/extension/war/src/main/webapp/WEB-INF/conf/social-extension'),
    },
  });
  organization = app.get(OrganizationService);
});
afterAll(() => app.close());

const held = async (userName) =>
  (await organization.memberships.list({ userName })).items.map(({ type, groupId }) => `${type}:${groupId}`);

test("eXo's organization files warn only of two Java listeners and of root's password", () => {
  expect(app.kernel.diagnostics.map(({ severity, message }) => `${severity} ${message}`).sort()).toEqual([
    expect.stringMatching(/^warning An initializer never sets the password/),
    expect.stringMatching(/^warning .*MembershipUpdateListener/),
    expect.stringMatching(/^warning .*SocialGroupEventListenerImpl/),
  ]);
});

test('they seed their groups and memberships, and enrol new users', async () => {
  expect(await organization.groups.find('/platform/web-contributors')).toMatchObject({ label: 'Content Management' });
  expect(await organization.groups.find('/platform/delegated')).toBeDefined();
  expect(await held('root')).toEqual([
    '*:/organization/employees',
    'member:/organization/management/executive-board',
    '*:/platform/administrators',
    '*:/platform/users',
    '*:/platform/web-contributors',
    '*:/profile',
  ]);
  await addUser(app, 'john');
  expect(await held('john')).toEqual(['member:/platform/users']);
});

test("their password does not become root's", async () => {
  const me = (password) => http(app, basic('root', password)).get('/rest/v1/me');
  expect((await me('password')).status).toBe(401);
  expect((await me(/password: (\S+)/.exec(app.notices[0])[1])).body.displayName).toBe('Root Root');
});
