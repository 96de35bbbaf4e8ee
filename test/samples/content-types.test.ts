import { readFileSync } from 'node:fs';
import { Identity, OrganizationService } from 'mortise/addons/organization';
import { PublicationManager, WCMPublicationService } from 'mortise/addons/publication';
import { RepositoryService } from 'mortise/addons/repository';
import { JobSchedulerService } from 'mortise/addons/scheduler';
import { ApplicationTemplateManagerService, TemplateService } from 'mortise/addons/templates';
import { STAFF } from '../addons/publication/support.js';
import { article, CONTRIBUTOR, sessionOf, svNode } from '../addons/repository/support.js';
import { startApp } from '../support/app.js';
import { shared } from '../support/shared.js';
import { addUser, withUsers } from '../support/users.js';

const sample = (path) => readFileSync(shared(`samples/${path}.xml`));
const DIALOG = `<% uiform.begin(); uicomponent.addTextField('title', ['jcrPath=/node/exo:title']); uiform.end() %>`;

/** Boots samples as dropped files, beside the files that they name. */
function boot(samples, files, users) {
  const dropped = samples.map((path) => [`extensions/${path.split('/')[1]}.xml`, sample(path)]);
  return startApp(
    withUsers(users, { addons: ['templates', 'publication'], files: { ...Object.fromEntries(dropped), ...files } }),
  );
}

describe("the manuals' samples", () => {
  const DOCUMENT = 'conf/myportal/customized/document';
  let app;

  beforeAll(async () => {
    const properties = ['name', 'title', 'content'].map(
      (name) => `<propertyDefinition name="exo:${name}" requiredType="String"/>`,
    );
    app = await boot(
      [
        'lifecycles',
        'contexts',
        'state-listener',
        'node-type',
        'document-templates',
        'list-template',
        'initial-content',
      ].map((name) => `documented/${name}`),
      {
        [`${DOCUMENT}/ACustomizedDocument.xml`]: `<nodeTypes><nodeType name="exo:customizedDocument"><propertyDefinitions>${properties.join('')}</propertyDefinitions></nodeType></nodeTypes>`,
        [`${DOCUMENT}/view.gtmpl`]: `<% _ctx.include(uicomponent.getTemplateSkin("exo:customizedDocument", "Stylesheet")); %> $node.title`,
        [`${DOCUMENT}/dialog.gtmpl`]: DIALOG,
        [`${DOCUMENT}/stylesheet.css`]: '.Custom {}',
        'conf/myportal/customized/template/list/ACustomizedCLVTemplate.gtmpl':
          '<% for (x in uicomponent.items) { %>$x<% } %>',
        'conf/wcm/artifacts/site-resources/acme/Logo.xml': svNode('Logo', 'exo:webContent', {
          'exo:title': 'The logo',
        }),
      },
      {
        ...STAFF,
        finance: `${CONTRIBUTOR},manager:/company/finances`,
        alerts: `${CONTRIBUTOR},manager:/company/finances,manager:/CA/informations`,
      },
    );
  });
  afterAll(() => app?.close());

  test('the one warning is for lifecycle4', () => {
    expect(app.kernel.diagnostics).toMatchObject([
      { severity: 'warning', code: 'unknown-lifecycle', message: expect.stringContaining('lifecycle4') },
    ]);
    expect(
      app
        .get(PublicationManager)
        .getContexts()
        .map(({ name }) => name),
    ).toEqual(['context4', 'context3', 'context1', 'context2', 'contextdefault']);
    expect(app.get(PublicationManager).getLifecycle('lifecycle2').states).toHaveLength(5);
  });

  test.each([
    ['finance', '/documents/company/finances/2030', undefined, 'context3', 'lifecycle3'],
    ['alerts', '/documents/company/finances/alerts', undefined, 'context4', undefined],
    ['finance', '/documents/company/finances-old', undefined, 'contextdefault', 'lifecycle1'],
    ['author', '/documents/company/finances', undefined, 'contextdefault', 'lifecycle1'],
    ['author', '/sites content/live/acme/categories/news', 'acme', 'context1', 'lifecycle1'],
    ['author', '/sites content/live/acme/categories/other', 'classic', 'context2', 'lifecycle1'],
  ])('an article by %s in %s on site %s falls in %s', async (user, folder, site, context, lifecycle) => {
    const session = await sessionOf(app, user);
    const node = await session.create(await session.ensureFolder(folder), article('a'), { site });
    expect(app.get(PublicationManager).selectContext(node, session.user, site).name).toBe(context);
    const status = await app.get(WCMPublicationService).getStatus(session, node);
    expect([status?.lifecycle, status?.state]).toEqual([lifecycle, lifecycle && 'draft']);
    expect(app.logs.some(({ message }) => message === `${node.address} is now draft.`)).toBe(lifecycle !== undefined);
  });

  test('the type, its templates and the first content take effect', async () => {
    await app.get(OrganizationService).membershipTypes.create({ name: 'webdesigner' });
    await addUser(app, 'designer', 'webdesigner:/platform/web-contributors');
    const templates = app.get(TemplateService);
    const target = { parent: '/documents', type: 'exo:customizedDocument' };
    const submit = async (user) =>
      templates.submitDialog(await sessionOf(app, user), target, {
        fields: new URLSearchParams({ 'field.title': 'Mine' }),
      });
    await expect(submit('author')).rejects.toMatchObject({ status: 403 });
    expect(await templates.renderView(await sessionOf(app, 'author'), await submit('designer'))).toBe(
      '.Custom {} Mine',
    );

    const [list] = app.get(ApplicationTemplateManagerService).getTemplates('content-list-viewer', 'list');
    expect(await list.template.render({ uicomponent: { items: ['a', 'b'] } })).toBe('ab');
    const logo = await (
      await sessionOf(app, undefined, 'live')
    ).get('/sites content/live/acme/web contents/site artifacts/Logo');
    expect(logo.title).toBe('The logo');
  });
});

describe('the real samples', () => {
  const OFFICE = 'conf/office-extension/wcm';
  let app, system;

  beforeAll(async () => {
    app = await boot(
      [
        '01-configuration',
        '21-system-configuration',
        '23-nodetype-templates-configuration',
        '24-application-templates-configuration',
        '25-test-wcmcontentinitialize-configuration',
      ].map((name) => `real/${name}`),
      {
        'conf/content-extended/authoring/wcm-extensions-nodetypes.xml': sample('real/02-wcm-extensions-nodetypes'),
        [`${OFFICE}/nodetypes-configuration.xml`]: sample('real/22-nodetypes-configuration'),
        [`${OFFICE}/nodetype-templates/announcement/views/view1.gtmpl`]: 'Hear: $node.title',
        [`${OFFICE}/nodetype-templates/announcement/dialogs/dialog1.gtmpl`]: DIALOG,
        [`${OFFICE}/application-templates/content-list-viewer/list/Announcement.gtmpl`]: 'list',
        'conf/dms/artifacts/node/TestService.xml': sample('real/27-webcontent'),
      },
      STAFF,
    );
    system = app.get(RepositoryService).systemSession();
  });
  afterAll(() => app?.close());

  test('they load without a warning', () => {
    expect([app.kernel.diagnostics, app.logs.filter(({ level }) => level === 'error')]).toEqual([[], []]);
    expect(app.get(RepositoryService).nodeTypes.has('mix:targetPath')).toBe(true);
    expect(app.get(ApplicationTemplateManagerService).getTemplates('Content List Viewer')).toMatchObject([
      { title: 'Announcement' },
    ]);
  });

  test("an announcement is published by the file's own job, which takes the built-in one's place", async () => {
    const folder = await system.importXml('/sites', sample('real/26-announcement'));
    expect(folder.date('exo:dateCreated')).toEqual(new Date('2010-07-12T15:11:48.750Z'));
    const publisher = await sessionOf(app, 'publisher');
    const form = { fields: new URLSearchParams({ 'field.title': 'News' }) };
    const node = await app
      .get(TemplateService)
      .submitDialog(publisher, { parent: folder, type: 'exo:announcement' }, form);
    await app.get(WCMPublicationService).changeState(publisher, node, 'staged');
    const scheduler = app.get(JobSchedulerService);
    expect((await scheduler.getAllJobs()).filter(({ jobName }) => jobName.startsWith('changeState'))).toMatchObject([
      { groupName: 'group' },
      { groupName: 'group' },
    ]);
    await scheduler.executeJob({ jobName: 'changeStateJobToPublished', groupName: 'group' });
    expect(await app.get(TemplateService).renderView(await sessionOf(app, undefined, 'live'), node)).toBe('Hear: News');
  });

  test('the exported web content is live with its history, and exports and imports again', async () => {
    const path = '/sites content/live/classic/web contents/site artifacts/web contents/site artifacts/testContent';
    const reader = app.get(RepositoryService).session(Identity.ANONYMOUS, 'live');
    const tree = await reader.getTree(path);
    expect([tree.text('exo:language'), tree.child('css/default.css/jcr:content').text('jcr:mimeType')]).toEqual([
      'fr',
      'text/css',
    ]);
    expect(await app.get(TemplateService).renderView(reader, tree)).toMatch(/WebContent">.+<\/article>/s);
    const { state, history } = await app.get(WCMPublicationService).getStatus(system, tree);
    expect([state, history[2]]).toEqual([
      'published',
      { state: 'published', user: 'root', version: 1, date: new Date('2017-04-14T15:47:12.785Z') },
    ]);

    const author = await sessionOf(app, 'author');
    const copy = await author.importXml('/documents', await system.exportXml(tree));
    expect((await author.query({ under: copy })).size).toBe((await reader.query({ under: tree })).size);
    expect((await author.importXml('/documents', sample('real/27-webcontent'))).name).toBe('web contents');
  });
});
