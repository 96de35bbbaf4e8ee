import { readFileSync } from 'node:fs';
import { UIExtensionManager } from 'mortise/addons/portal';
import { fileNode, RepositoryService } from 'mortise/addons/repository';
import { startApp } from '../support/app.js';
import { shared } from '../support/shared.js';
import { clientOf, mainText, poster } from '../support/ui-extensions.js';
import { withUsers } from '../support/users.js';

const sample = (path) => readFileSync(shared(`samples/${path}`));

const CACHE_CLASSES = `
import { component } from 'mortise';
import { UIAbstractManagerComponent, UIECMAdminControlPanelActionListener } from 'mortise/addons/admin';
import { html } from 'mortise/addons/portal';

class CacheViewActionListener extends UIECMAdminControlPanelActionListener {
  processEvent({ request }) {
    return html\`<h2>\${request.label('UIECMAdminControlPanel.label.UIWCMCachePanel')}</h2>\`;
  }
}

@component('org.exoplatform.wcm.component.cache.UIWCMCacheComponent')
export class UIWCMCacheComponent extends UIAbstractManagerComponent {
  static listeners = [CacheViewActionListener];
}

@component('org.exoplatform.wcm.manager.cache.UIWCMCacheManagerComponent')
export class UIWCMCacheManagerComponent extends UIAbstractManagerComponent {
  render({ request }) {
    return html\`<p>\${request.label('UIWCMCacheManagerForm.label.cacheModify')}</p>\`;
  }
}`;

test('ui-extension.xml and resource-bundle.xml boot beside their classes and show their tab', async () => {
  const files = {
    'extensions/cache-example/index.ts': CACHE_CLASSES,
    'extensions/cache-example/locale/portlet/cache/ExamplePortlet_en.xml': sample('documented/ExamplePortlet_en.xml'),
    'extensions/ui-extension.xml': sample('documented/ui-extension.xml'),
    'extensions/resource-bundle.xml': sample('documented/resource-bundle.xml'),
  };
  const app = await startApp(withUsers({}, { addons: ['admin'], files }));
  try {
    const [at, root] = ['/portal/classic/admin', await clientOf(app, 'root')];
    expect(app.kernel.diagnostics).toEqual([]);
    expect((await root.get(at)).text).toContain(`<a href="${at}/CacheView">Global Administration</a>`);
    expect(mainText(await root.get(`${at}/UIWCMCacheManager`))).toContain(
      'CacheView Managing Caches Cache to modify :',
    );
    expect(mainText(await poster('admin/Console')(root, `${at}/CacheView`, 'CacheView'))).toContain(
      'WCM Cache Administration',
    );
  } finally {
    await app.close();
  }
});

test("real files add an entry to the explorer's menu, a file viewer, and ranked extensions", async () => {
  const quickAdd = sample('real/05-plf-toolbar-quickadd-plugin-configuration.xml');
  const quickAddClasses = [...String(quickAdd).matchAll(/name="component">\s*<string>\s*([\w.]+)/g)];
  const files = {
    'extensions/classes/index.ts': `import { component } from 'mortise';
      @component('org.exoplatform.ecm.webui.component.explorer.rightclick.action.ViewInfoActionComponent')
      export class ViewInfo { render = ({ node }) => 'About ' + node.name; }
      @component(${quickAddClasses.map((match) => `'${match[1]}'`)}) export class QuickAdd {}`,
    'extensions/classes/locale/extension/ViewInfoExtension_en.properties':
      'UIWorkingArea.label.ViewInfo=View information',
    'extensions/03.xml': sample('real/03-configuration.xml'),
    'extensions/04.xml': sample('real/04-ext-configuration.xml'),
    'extensions/05.xml': quickAdd,
  };
  const app = await startApp(withUsers({}, { addons: ['explorer'], files }));
  try {
    const [at, root] = ['/portal/classic/documents/collaboration/documents/feed', await clientOf(app, 'root')];
    await app
      .get(RepositoryService)
      .systemSession()
      .create('/documents', fileNode('feed', '<rss/>', 'application/rss+xml'));
    expect(app.kernel.diagnostics).toEqual([]);
    expect(mainText(await root.get(at))).toMatch(/View information .* <rss\/>/);
    expect(mainText(await root.get(`${at}?more=ViewInfo`))).toContain('About feed');
    const ranked = app.get(UIExtensionManager).getUIExtensions('org.exoplatform.platform.component.UICreateList');
    expect(ranked.map(({ rank }) => rank)).toEqual([10, 20, 30, 40, 50]);
  } finally {
    await app.close();
  }
});
