import { readFileSync } from 'node:fs';
import { LocaleConfigService, ResourceBundleService } from 'mortise/addons/i18n';
import { SkinService } from 'mortise/addons/portal';
import { WCMPublicationService } from 'mortise/addons/publication';
import { RepositoryService } from 'mortise/addons/repository';
import { mainText, menuOf, navigationXml, nodeXml, pagesXml, part, siteXml, textOf } from '../addons/portal/support.js';
import { startApp } from '../support/app.js';
import { http } from '../support/http.js';
import { shared } from '../support/shared.js';
import { basic, withUsers } from '../support/users.js';

const sample = (name) => readFileSync(shared(`samples/${name}`));
const WAR = 'extensions/sample/WEB-INF';
const SITES = `${WAR}/conf/sample-ext/portal`;

let app;
const boot = async (options) => (app = await startApp(withUsers({ john: '' }, { addons: ['portal'], ...options })));
const get = (path, user = undefined) => http(app, user && basic(user)).get(path);
afterEach(() => app?.close());

test("GateIn's sample extension: its site, group and user, bundles and languages", async () => {
  await boot({
    files: {
      [`${WAR}/conf/configuration.xml`]:
        '<configuration><import>war:/conf/a.xml</import><import>war:/conf/b.xml</import></configuration>',
      [`${WAR}/conf/a.xml`]: sample('real/06-common-configuration.xml'),
      [`${WAR}/conf/b.xml`]: sample('real/12-portal-configuration.xml'),
      [`${WAR}/conf/common/locales-config.xml`]: sample('real/09-locales-config.xml'),
      [`${WAR}/classes/locale/navigation/portal/classic_en.properties`]: sample('real/07-classic_en.properties'),
      [`${WAR}/classes/locale/portal/sample_en.xml`]: sample('real/08-employees_en.xml'),
      [`${SITES}/portal/classic/portal.xml`]: sample('real/13-portal.xml'),
      [`${SITES}/portal/classic/pages.xml`]: sample('real/14-pages.xml'),
      [`${SITES}/portal/classic/navigation.xml`]: sample('real/17-navigation.xml'),
      [`${SITES}/group/platform/users/pages.xml`]: pagesXml({ tasks: '' }),
      [`${SITES}/group/platform/users/navigation.xml`]: navigationXml(
        nodeXml('tasks', 'group::platform/users::tasks', '<label>#{employees.workflowcontroller}</label>'),
      ),
      [`${SITES}/user/root/pages.xml`]: sample('real/15-page.xml'),
      [`${SITES}/user/root/navigation.xml`]: navigationXml(nodeXml('own', 'user::root::page')),
    },
  });
  // eXo's own classic has that page, and ours does not.
  expect(app.kernel.diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining('no page portal::classic::groupnavigation'),
  ]);

  const page = await get('/portal/classic/samplePage', 'john');
  expect(page.text).not.toContain('window-error');
  expect([...page.text.matchAll(/<(?:header|nav|footer)[^>]* UI(\w+)Portlet/g)].map((match) => match[1])).toEqual([
    'Banner',
    'Navigation',
    'Breadcumbs',
    'Footer',
  ]);
  expect(textOf(part(page, 'nav', 'site-nav'))).toBe('Home Sample-Ext Page Portal Workflow Tasks');
  expect(textOf(part(page, 'nav', 'breadcrumbs'))).toBe('Sample-Ext Page Portal');
  expect(part(page, 'iframe')).toContain('src="http://blog.gatein.org"');
  expect((await get('/portal/u/root/own', 'root')).text.match(/<td class="TDContainer">/g)).toHaveLength(2);

  const languages = app.get(LocaleConfigService).getLocaleConfigs();
  expect(languages.map(({ locale, direction }) => `${locale} ${direction}`)).toEqual([
    'en ltr',
    'fr ltr',
    'ar rtl',
    'vi ltr',
  ]);
});

test.each(['real/16-navigation.xml', 'documented/navigation.xml'])('the old form of navigation: %s', async (name) => {
  await boot({
    xml: siteXml('classic'),
    files: {
      'sites/portal/classic/navigation.xml': sample(name),
      'sites/portal/classic/pages.xml': pagesXml({ webexplorer: '' }),
    },
  });
  expect(app.kernel.diagnostics).toEqual([]);
  expect(menuOf(await get('/portal/classic'))).toEqual(['classic/home', 'classic/webexplorer']);
  expect(mainText(await get('/portal/classic/home'))).toContain('Welcome');
});

test('a fragment of navigation, declared before its parent', async () => {
  await boot({
    xml: siteXml('classic') + siteXml('classic', { location: 'war:/later' }),
    files: {
      'sites/portal/classic/navigation.xml': sample('real/18-fragment-navigation.xml'),
      'later/portal/classic/navigation.xml': navigationXml(nodeXml('foo', 'portal::classic::homepage')),
    },
  });
  expect(app.kernel.diagnostics).toEqual([]);
  expect(part(await get('/portal/classic/sitemap'), 'nav', 'UISiteMap')).toMatch(
    /foo<\/a>\s*<ul>\s*<li><span[^>]*>bar/,
  );
});

test('the documented bundle', async () => {
  await boot({
    addons: ['i18n'],
    xml: String(sample('documented/resource-bundle.xml')),
    files: { 'locale/portlet/cache/ExamplePortlet_en.xml': sample('documented/ExamplePortlet_en.xml') },
  });
  const labels = app.get(ResourceBundleService).getSharedResourceBundle('fr');
  expect(labels.get('UIECMAdminControlPanel.tab.label.GlobalAdministration')).toBe('Global Administration');
});

describe('gatein-resources.xml', () => {
  /** The sample, and for each file that it names one that holds its own path. */
  function archive(name) {
    const paths = [...String(sample(name)).matchAll(/<(?:css|js)-path>([^<]*)/g)].map((match) => match[1]);
    const files = paths.map((path) => [`extensions/sample${path}`, `.a { content: "${path}" }`]);
    return { [`${WAR}/gatein-resources.xml`]: sample(name), ...Object.fromEntries(files) };
  }

  test('a skin with portlet skins and window styles', async () => {
    await boot({ files: archive('real/19-gatein-resources.xml'), properties: { 'exo.skin.default': 'SimpleSkin' } });
    expect(app.kernel.diagnostics).toEqual([]);
    const links = [
      ...(await get('/portal/classic')).text.matchAll(/<link id="(\w+)" rel="stylesheet" href="([^"]*)"/g),
    ];
    expect(links.map((match) => match[1])).toEqual([
      'CoreSkin',
      'webBannerPortlet',
      'webNavigationPortlet',
      'webFooterPortlet',
      'webHomePagePortlet',
    ]);
    expect((await get(links[1][2])).text).toContain('UIBannerPortlet/Stylesheet.css');
    expect(app.get(SkinService).getPortletThemes().get('MacStyle')).toEqual(['MacTheme', 'MacGray', 'MacGreenSteel']);
  });

  test('scripts by priority', async () => {
    const files = archive('real/20-gatein-resources.xml');
    await boot({ files });
    // It is the file of eXo's own default skin, and does not ask to overwrite ours.
    expect(app.kernel.diagnostics.map(({ code }) => code)).toEqual(['repeated-skin']);
    const merged = (await get('/portal/javascript/merged.js')).text.match(/\w+(?=\.js")/g);
    expect(merged.slice(0, 5)).toEqual(['eXo', 'Util', 'DOMUtil', 'Browser', 'MouseEventManager']);
    expect(merged).toHaveLength(Object.keys(files).filter((path) => path.endsWith('.js')).length);
  });
});

test.each([
  ['real/28-pages.xml', ['searches/WCMAdvanceSearchPortlet']],
  ['real/29-pages.xml', ['searches/WCMAdvanceSearchPortlet', 'exoadmin/AccountPortlet']],
])('the viewers of %s', async (name, javaOnly) => {
  await boot({
    addons: ['portal', 'templates', 'publication'],
    xml: siteXml('classic'),
    files: {
      'sites/portal/classic/pages.xml': sample(name),
      'sites/portal/classic/navigation.xml': navigationXml(
        ...['detail', 'printviewer'].map((page) => nodeXml(page, `portal::classic::${page}`)),
      ),
    },
  });
  expect(app.kernel.diagnostics.map(({ message }) => /no portlet (\S+),/.exec(message)?.[1])).toEqual(javaOnly);

  const system = app.get(RepositoryService).systemSession();
  const folder = await system.ensureFolder('/sites content/live/classic/web contents/site artifacts');
  const publish = async (parent, name) => {
    const node = await system.create(parent, {
      name,
      type: 'exo:article',
      properties: { 'exo:title': name, 'exo:text': `Text of ${name}` },
    });
    return app.get(WCMPublicationService).changeState(system, node, 'published');
  };
  await publish(folder, 'Introduce');
  const { path } = await publish(await system.create(folder, { name: 'KeyFeatures', type: 'nt:folder' }), 'Speed');

  for (const page of ['detail', 'printviewer']) {
    expect(mainText(await get(`/portal/classic/${page}?content-id=/repository/collaboration${path}`))).toMatch(
      /^Speed .*Text of Speed$/,
    );
  }
  if (name.includes('29'))
    expect(mainText(await get('/portal/classic'))).toMatch(/^Home Page Text of Introduce .* Speed /);
});
