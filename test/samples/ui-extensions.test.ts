import { readFileSync } from 'node:fs';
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
