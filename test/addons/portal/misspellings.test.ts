import { createKernel, nearMiss } from 'mortise';
import { lineOf, pluginXml } from '../../support/declare.js';
import { makeHome } from '../../support/home.js';
import { extensionsXml } from '../../support/ui-extensions.js';
import { contextsXml, lifecycleXml } from '../publication/support.js';
import { deploymentXml, svNode } from '../repository/support.js';
import { templatesXml } from '../templates/support.js';
import { siteFiles, siteXml, windowXml } from './support.js';

const XML = 'conf/portal/configuration.xml';
const PAGES = 'sites/portal/shop/pages.xml';
const ADD_ONS = 'org.exoplatform.commons.addons';

const preferences = `<object-param><name>news</name><object type="${ADD_ONS}.PortletModel">
  <field name="contentId"><string>web/FooterPortlet</string></field>
  <field name="permissions"><collection type="java.util.ArrayList"><value><string>*:/platform/users</string></value>
    <value><string>*:/platform/geusts</string></value></collection></field>
  <field name="portletPrefs"><map type="java.util.HashMap">
    <entry><key><string>txet</string></key><value><string>Bye</string></value></entry></map></field>
</object></object-param>`;

const filter = {
  type: 'org.exoplatform.webui.ext.filter.impl.UserACLFilter',
  fields: { permissions: ['*:/platform/external'] },
};

const files = {
  [XML]: `<configuration>${[
    lifecycleXml('review', {
      draft: 'author:/platform/web-contributor',
      pending: { memberships: ['author:/company/sales', 'manager:/platfrom/newsroom'] },
      approved: { role: 'valdator', roles: ['proofreader', 'editors'] },
      published: 'automatic',
    }),
    contextsXml({ name: 'ours', lifecycle: 'review', membership: 'publsher:/spaces/sales' }),
    templatesXml('exo:article', { views: { 'view.gtmpl': '*:/Platform/users, *:/platform/partners' } }),
    deploymentXml('war:/welcome.xml'),
    siteXml('shop'),
    siteXml('/platform/usres', { ownerType: 'group' }),
    extensionsXml([{ type: 'shop', name: 'Tab', component: './tab.mjs#Tab', extendedFilters: [filter] }]),
    pluginXml(
      `${ADD_ONS}.AddOnService`,
      'addPlugin',
      `${ADD_ONS}.AddOnPlugin`,
      `<value-param><name>containerName</name><value>home-side</value></value-param>${preferences}`,
    ),
    `<component><type>org.exoplatform.services.jcr.RepositoryService</type><init-params><values-param>
      <name>permissions</name><value>any read</value>
      <value>*:/platform/adminstrator all</value></values-param></init-params></component>`,
  ].join('\n')}</configuration>`,
  'conf/portal/tab.mjs': 'export class Tab {}',
  'conf/exo.properties': 'exo.super.user=root\nsocial.spaces.creators=*:/platform/users;*:/space/sales',
  'templates/view.gtmpl': 'text',
  'welcome.xml': svNode('welcome', 'nt:folder', { 'exo:permissions': '*:/platform/guest read' }),
  'sites/group/platform/usres/pages.xml': '<page-set/>',
  ...siteFiles('shop', {
    staff: '<access-permissions>Everyone;mary;*:/platform/administrator</access-permissions>',
    list: windowXml('presentation/ContentListViewerPortlet', { itemPerPage: 5, showRssLink: true, header: 'News' }),
    framed: windowXml('web/FooterPortlet', { text: 'Hi' }, { 'access-permissions': '*:/platform/user' }),
  }),
};

let warnings;
beforeAll(async () => {
  const kernel = await createKernel({
    home: makeHome(files),
    env: {},
    addons: ['portal', 'publication', 'templates', 'social'],
  });
  warnings = kernel.diagnostics;
});

// What is written, what was meant, the code, and the file.
const MISSPELT = [
  ['/platform/web-contributor', '/platform/web-contributors', 'undeclared-group'],
  ['/platfrom/newsroom', '/platform/newsroom', 'undeclared-group'],
  ['valdator', 'validator', 'undeclared-membership-type'],
  ['editors', 'editor', 'undeclared-membership-type'],
  ['publsher', 'publisher', 'undeclared-membership-type'],
  ['/Platform/users', '/platform/users', 'undeclared-group'],
  ['/platform/usres', '/platform/users', 'undeclared-group'],
  ['/platform/external', '/platform/externals', 'undeclared-group'],
  ['/platform/geusts', '/platform/guests', 'undeclared-group'],
  ['/platform/adminstrator', '/platform/administrators', 'undeclared-group'],
  ['txet', 'text', 'unknown-preference'],
  ['/platform/guest', '/platform/guests', 'undeclared-group', 'welcome.xml'],
  ['/space/sales', '/spaces/sales', 'undeclared-group', 'conf/exo.properties'],
  ['/platform/administrator', '/platform/administrators', 'undeclared-group', PAGES],
  ['/platform/user', '/platform/users', 'undeclared-group', PAGES],
  ['itemPerPage', 'itemsPerPage', 'unknown-preference', PAGES],
].map(([written, meant, code, file = XML]) => ({ written, meant, code, file }));

test.each(MISSPELT)('$written is shown at its line', ({ written, meant, code, file }) => {
  expect(warnings.find(({ message }) => message.includes(` ${written}.`))).toMatchObject({
    severity: 'warning',
    code,
    hint: expect.stringContaining(`Did you mean ${meant}?`),
    file: expect.stringContaining(file),
    line: lineOf(files[file], written),
  });
});

test('what may be made at run time, or is set for eXo or a template, gives no warning', () => {
  expect(warnings.filter(({ message }) => !MISSPELT.some(({ written }) => message.includes(` ${written}.`)))).toEqual(
    [],
  );
});

test.each([
  ['team-b', 'team-a'],
  ['sales2025', 'sales2024'],
  ['pr', 'hr'],
  ['west', 'test'],
  ['sites', 'sales'],
  ['users', 'users'],
])('%s is no near miss of %s', (name, known) => {
  expect(nearMiss(name, [known])).toBeUndefined();
});
