import { WCMPublicationService } from 'mortise/addons/publication';
import { RepositoryService } from 'mortise/addons/repository';
import { containerXml, navigationXml, nodeXml, pagesXml, siteXml, windowXml } from '../addons/portal/support.js';
import { startApp } from '../support/app.js';
import { expectNoInjection, expectSoundPage, MARKUP, PHONE, useBrowser } from '../support/browser.js';
import { PASSWORD, withUsers } from '../support/users.js';

const browser = useBrowser();
const list = (folderPath, more = {}) =>
  windowXml('presentation/ContentListViewerPortlet', { folderPath, itemsPerPage: 4, ...more });
const node = (name, page, more = '') =>
  nodeXml(name, page && `portal::classic::${page}`, `<label>${name[0].toUpperCase()}${name.slice(1)}</label>${more}`);
const backgroundOf = (page) => page.evaluate('getComputedStyle(document.body).backgroundColor');
const openMenu = (page, text) => page.locator('summary', { hasText: text }).click();

let app;
beforeAll(async () => {
  app = await startApp(
    withUsers(
      { john: '', mary: '', ann: '' },
      {
        addons: ['portal', 'templates', 'publication'],
        extensions: [new URL('../../examples/custom-site/extensions/harbour', import.meta.url)],
        xml: siteXml('classic', { params: { 'default.portal': 'classic' } }),
        files: {
          'sites/portal/classic/pages.xml': pagesXml({
            guides: containerXml(
              'UITableColumnContainer',
              '',
              list('/documents', { header: 'Guides' }),
              containerXml(
                'UIContainer',
                'width="35%"',
                windowXml('presentation/ContentListViewerPortlet', { folderPath: '/sites' }, { title: 'Notices' }),
                windowXml('no/Such'),
              ),
            ),
          }),
          'sites/portal/classic/navigation.xml': navigationXml(
            node(
              'library',
              undefined,
              `<icon>folder</icon>${node('guides', 'guides')}${node('archive', undefined, node('older', 'guides'))}`,
            ),
          ),
        },
      },
    ),
  );
  const system = app.get(RepositoryService).systemSession();
  for (const [index, title] of [
    'Expenses',
    'Booking a room',
    MARKUP,
    'Working from home',
    'Your first week',
  ].entries()) {
    const text = `<p>Start with <a href="/">the home page</a>.</p><h2>Next</h2><ul><li>Meet the team</li><li>Read <code>notes</code></li></ul>`;
    const properties = { 'exo:title': title, 'exo:summary': 'What to know, and whom to ask.', 'exo:text': text };
    const created = await system.create('/documents', { name: `guide-${index}`, type: 'exo:article', properties });
    await app.get(WCMPublicationService).changeState(system, created, 'published');
  }
});
afterAll(() => app?.close());

test('a visitor signs in, after a slip, and out again', async () => {
  const page = await browser.open(app);
  await expectSoundPage(page, 'home');
  await page.getByRole('link', { name: 'Sign in', exact: true }).click();
  const signIn = async (userName) => {
    await page.getByLabel('User name').fill(userName);
    await page.getByLabel('Password').fill(PASSWORD);
    await page.getByRole('button', { name: 'Sign in' }).click();
  };
  await signIn(MARKUP);
  await page.getByRole('alert').waitFor();
  expect(await page.getByLabel('User name').inputValue()).toBe(MARKUP);
  await expectNoInjection(page);
  await expectSoundPage(page, 'sign-in');

  await signIn('john');
  await page.getByRole('heading', { name: 'Hello, John Doe' }).waitFor();
  await openMenu(page, 'John Doe');
  await expectSoundPage(page, 'home-signed-in');
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByRole('heading', { name: 'Welcome to Mortise' }).waitFor();
});

test('a user switches skin and language, and finds them in another browser', async () => {
  const page = await browser.open(app, { user: 'mary', path: '/portal/classic/account' });
  const light = await backgroundOf(page);
  await page.frameLocator('iframe[title=Dark]').getByText('Team news').waitFor();
  const dark = await backgroundOf(page.frame({ url: /Dark\/preview/ }));
  expect(dark).not.toBe(light);
  await expectSoundPage(page, 'account');

  await page.locator('.skin-choice', { hasText: 'Dark' }).click();
  await page.getByRole('combobox', { name: 'Language' }).selectOption('Français');
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByText('Vos préférences sont enregistrées.').waitFor();
  await expectSoundPage(page, 'account-dark');

  const other = await browser.open(app, { user: 'mary' });
  await other.getByRole('heading', { name: 'Bonjour, Mary Doe' }).waitFor();
  expect(await backgroundOf(other)).toBe(dark);
  await expectSoundPage(other, 'home-dark');
});

test('the menu works by touch, by keyboard and without scripts', async () => {
  const phone = await browser.open(app, { viewport: PHONE });
  await openMenu(phone, 'Library');
  await expectSoundPage(phone, 'menu');
  await phone.keyboard.press('Escape');
  expect(await phone.getByRole('link', { name: 'Older' }).isVisible()).toBe(false);

  const plain = await browser.open(app, { viewport: PHONE, javaScriptEnabled: false });
  await openMenu(plain, 'Library');
  await plain.getByRole('link', { name: 'Older' }).click();
  await plain.waitForURL('**/library/archive/older');
  expect(await plain.getByRole('navigation', { name: 'Breadcrumbs' }).getByRole('listitem').allInnerTexts()).toEqual([
    'Library',
    'Archive',
    'Older',
  ]);
});

test("a list leads to its documents, with dates in the reader's zone", async () => {
  const page = await browser.open(app, { path: '/portal/classic/library/guides', timezoneId: 'Pacific/Kiritimati' });
  await page.getByRole('link', { name: MARKUP }).waitFor();
  await expectNoInjection(page);
  await expectSoundPage(page, 'viewers');
  await page.getByRole('link', { name: 'Your first week' }).click();
  await page.getByRole('heading', { name: 'Your first week', level: 1 }).waitFor();
  await expectSoundPage(page, 'document');
  const moment = new Date(await page.locator('time').getAttribute('datetime'));
  expect(await page.locator('time').innerText()).toBe(
    moment.toLocaleDateString('en', { dateStyle: 'medium', timeZone: 'Pacific/Kiritimati' }),
  );
});

test('the error page and the site map are sound', async () => {
  const page = await browser.open(app, { path: '/portal/classic/nowhere' });
  await expectSoundPage(page, 'not-found');
  await page.getByRole('link', { name: 'Site map' }).click();
  await page.waitForURL('**/sitemap');
  await expectSoundPage(page, 'site-map');
});

test("the example's site runs its script, and mirrors its columns in Arabic", async () => {
  const page = await browser.open(app, { path: '/portal/harbour' });
  const leftOf = async (column) => (await page.locator(`.${column}ColumnTDContainer`).boundingBox()).x;
  await page.getByLabel('Life jackets').check();
  expect(await page.getByRole('progressbar').getAttribute('value')).toBe('1');
  expect(await leftOf('Left')).toBeLessThan(await leftOf('Right'));
  await expectSoundPage(page, 'harbour');

  await openMenu(page, 'English');
  await page.getByRole('button', { name: 'العربية' }).click();
  await page.getByRole('heading', { name: 'نادي الميناء للإبحار' }).waitFor();
  await expectSoundPage(page, 'harbour-arabic');
  expect(await leftOf('Left')).toBeGreaterThan(await leftOf('Right'));

  const admin = await browser.open(app, { user: 'root', path: '/portal/harbour/admin/Sites' });
  await admin.getByRole('link', { name: 'classic', exact: true }).waitFor();
  await expectSoundPage(admin, 'harbour-admin');
});
