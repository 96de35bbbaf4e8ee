import { CacheService } from 'mortise/addons/cache';
import { JobSchedulerService } from 'mortise/addons/scheduler';
import { startApp } from '../support/app.js';
import { expectNoInjection, expectSoundPage, MARKUP, PHONE, useBrowser } from '../support/browser.js';
import { pluginXml } from '../support/declare.js';
import { ADMIN, withUsers } from '../support/users.js';

const AT = '/portal/classic/admin';
const browser = useBrowser();
let app;

beforeAll(async () => {
  const xml = pluginXml(
    'org.exoplatform.services.cache.CacheServise',
    'addExoCacheConfig',
    'org.exoplatform.services.cache.ExoCacheConfigPlugin',
  );
  app = await startApp(
    withUsers({ ann: ADMIN, john: '', mary: 'manager:/sales' }, { addons: ['admin', 'explorer'], xml }),
  );
});
afterAll(() => app?.close());

const open = (panel, options = {}) => browser.open(app, { user: 'ann', path: `${AT}/${panel}`, ...options });
const follow = (page, name) => page.getByRole('main').getByRole('link', { name, exact: true }).first().click();
const press = (page, name) => page.getByRole('main').getByRole('button', { name, exact: true }).first().click();

test('a component is found, explained, and left through the graph', async () => {
  const page = await open('');
  await expectSoundPage(page, 'admin-components');
  await page.getByRole('searchbox').fill(MARKUP);
  await press(page, 'Search');
  await page.getByText('Nothing matches.').waitFor();
  await expectNoInjection(page);
  await page.getByRole('searchbox').fill('portal config');
  await press(page, 'Search');
  await follow(page, 'UserPortalConfigService');
  await page.locator('.admin-plugin summary').first().click();
  await expectSoundPage(page, 'admin-explain');
  await page.locator('.admin-graph').getByRole('link', { name: 'SiteImports' }).click();
  await page.getByRole('heading', { name: 'SiteImports' }).waitFor();
});

test.each(['Graph', 'Timeline', 'Warnings', 'Routes', 'Users', 'Groups'])('%s is sound', async (panel) => {
  await expectSoundPage(await open(panel), `admin-${panel.toLowerCase()}`);
});

test('a graph that is larger than its frame opens on a box, not on a blank corner', async () => {
  const page = await open('Graph', { viewport: PHONE });
  const [frame, box] = await Promise.all(
    ['.admin-graph', '[data-focus]'].map((each) => page.locator(each).boundingBox()),
  );
  expect(box.x).toBeGreaterThan(frame.x);
  expect(box.x + box.width).toBeLessThan(frame.x + frame.width);
  expect(box.y).toBeLessThan(frame.y + frame.height);
});

test('a cache is tuned and cleared', async () => {
  const page = await open('Caches');
  await expectSoundPage(page, 'admin-caches-empty');
  const cache = app.get(CacheService).getCacheInstance('shop.prices');
  app.get(CacheService).getCacheInstance(MARKUP);
  cache.putMap({ a: 1, b: 2 });
  await page.reload();
  await expectNoInjection(page);
  await expectSoundPage(page, 'admin-caches');
  await follow(page, 'shop.prices');
  await expectSoundPage(page, 'admin-cache');
  await page.getByLabel('Maximum size').fill('25');
  await press(page, 'Save');
  await page.getByRole('row', { name: 'shop.prices' }).getByRole('button', { name: 'Clear' }).click();
  await page.getByText('The cache shop.prices is cleared.').waitFor();
  expect(cache.statistics()).toMatchObject({ maxSize: 25, size: 0, enabled: true });
});

test('a job is run, in French', async () => {
  const job = () => Promise.reject(new Error(MARKUP));
  app.get(JobSchedulerService).addJob({ jobName: 'restock', groupName: 'shop', expression: '0 0 0 1 1 ? 2099', job });
  const page = await open('Jobs', { locale: 'fr-FR' });
  await page.getByRole('row', { name: 'restock' }).getByRole('button', { name: 'Exécuter' }).click();
  expect(await page.getByRole('alert').innerText()).toContain(MARKUP);
  await expectNoInjection(page);
  await expectSoundPage(page, 'admin-jobs');
});

test('a user and a group are made and joined, and what is typed stays text', async () => {
  const page = await open('Groups');
  await follow(page, 'New group');
  await page.getByLabel('Name').fill('support');
  await page.getByLabel('Label').fill(MARKUP);
  await press(page, 'Create');
  await page.getByRole('heading', { name: MARKUP }).waitFor();
  await expectSoundPage(page, 'admin-group');

  await follow(page, 'Users');
  await follow(page, 'New user');
  await page.getByLabel('User name').fill('eve');
  await page.getByLabel('First name').fill(MARKUP);
  await page.getByLabel('Email').fill('nope');
  await press(page, 'Create');
  await page.getByText('not an email address').waitFor();
  expect(await page.getByLabel('First name').inputValue()).toBe(MARKUP);
  await page.getByLabel('Email').fill('eve@example.org');
  await press(page, 'Create');
  await page.getByLabel('Group', { exact: true }).fill('/support');
  await press(page, 'Add');
  await page.getByText('eve is now member of /support.').waitFor();
  await expectNoInjection(page);
  await expectSoundPage(page, 'admin-user');

  page.once('dialog', (dialog) => dialog.accept());
  await press(page, 'Delete');
  await page.getByText('The account eve is deleted.').waitFor();
});
