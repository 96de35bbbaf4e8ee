import { WCMPublicationService } from 'mortise/addons/publication';
import { fileNode, RepositoryService } from 'mortise/addons/repository';
import { nodeTypesXml } from '../addons/repository/support.js';
import { templatesXml } from '../addons/templates/support.js';
import { startApp } from '../support/app.js';
import { expectNoInjection, expectSoundPage, MARKUP, useBrowser } from '../support/browser.js';
import { withUsers } from '../support/users.js';

const PAGE = '/portal/classic/documents';
const AT = `${PAGE}/collaboration/documents`;
const WRITERS = '/platform/web-contributors';
const browser = useBrowser();
let app, system;

beforeAll(async () => {
  const users = { alice: `author:${WRITERS}`, mark: `manager:${WRITERS}`, paula: `publisher:${WRITERS}`, john: '' };
  const files = {
    'templates/event.gtmpl': `<% uicomponent.addCalendarField('start', 'Start', ['jcrPath=/node/start']) %>`,
    'event.xml': `<nodeTypes><nodeType name="t:event"><propertyDefinitions>
      <propertyDefinition name="start" requiredType="Date"/></propertyDefinitions></nodeType></nodeTypes>`,
  };
  const xml = nodeTypesXml('war:/event.xml') + templatesXml('t:event', { dialogs: { 'event.gtmpl': '*' } });
  app = await startApp(withUsers(users, { addons: ['explorer'], xml, files }));
  system = app.get(RepositoryService).systemSession();
});
afterAll(() => app?.close());

const follow = (page, name) => page.getByRole('main').getByRole('link', { name }).first().click();
const press = (page, name) => page.getByRole('main').getByRole('button', { name, exact: true }).click();
const reached = (page, state) => page.locator('.StatusTable .CurrentStatus', { hasText: state }).waitFor();

test('an author writes a document, a manager approves it, and a publisher publishes it', async () => {
  const alice = await browser.open(app, { user: 'alice', path: PAGE });
  await expectSoundPage(alice, 'explorer-empty');
  await follow(alice, 'New document');
  await expectSoundPage(alice, 'explorer-types');
  await follow(alice, 'Article');
  await alice.getByLabel('Title').fill(`Travel policy ${MARKUP}`);
  await alice.getByLabel('Summary').fill(MARKUP);
  await alice.getByLabel('Text', { exact: true }).fill('Take the train when the journey is under five hours.');
  await expectSoundPage(alice, 'explorer-dialog');
  await press(alice, 'Save');
  await press(alice, 'Ask for approval');
  await reached(alice, 'Pending');
  expect(await alice.locator('.explorer-view').innerText()).toContain(MARKUP);
  await expectNoInjection(alice);

  const mark = await browser.open(app, { user: 'mark', path: PAGE });
  await follow(mark, 'To approve');
  await expectNoInjection(mark);
  await follow(mark, 'Travel policy');
  await expectSoundPage(mark, 'explorer-pending');
  await press(mark, 'Approve');
  await reached(mark, 'Approved');

  const john = await browser.open(app, { user: 'john', path: PAGE });
  await john.getByText('This folder is empty.').waitFor();
  const paula = await browser.open(app, { user: 'paula', path: mark.url() });
  await press(paula, 'Publish');
  await reached(paula, 'Published');
  await john.reload();
  await follow(john, 'Travel policy');
  await john.getByText('Take the train').waitFor();
});

test("dates are typed in the reader's zone, and Enter changes no state", async () => {
  const properties = { 'exo:title': 'Summer hours', 'exo:text': '<p>The office closes at four.</p>' };
  const node = await system.create('/documents', { name: 'summer', type: 'exo:article', properties });
  const status = () => app.get(WCMPublicationService).getStatus(system, node);
  const page = await browser.open(app, {
    user: 'paula',
    path: `${AT}/summer`,
    timezoneId: 'Europe/Paris',
    locale: 'fr-FR',
  });
  await page.getByText('Dates', { exact: true }).click();
  const start = page.getByLabel('Publier à partir du');
  await start.fill('2090-07-01T09:00');
  await start.press('Enter');
  await page.getByText('Les dates sont enregistrées.').waitFor();
  await page.getByText('Europe/Paris').waitFor();
  expect(await status()).toMatchObject({ state: 'draft', startDate: new Date('2090-07-01T07:00Z') });
  expect(await start.inputValue()).toBe('2090-07-01T09:00');

  await page.getByLabel('Publier jusqu’au').fill('2090-12-01T09:00');
  await press(page, 'Planifier');
  await reached(page, 'Planifié');
  expect(await status()).toMatchObject({
    startDate: new Date('2090-07-01T07:00Z'),
    endDate: new Date('2090-12-01T08:00Z'),
  });
  await page.getByText('Historique').click();
  await expectSoundPage(page, 'explorer-scheduled');
});

test('a folder is made, a file is uploaded to it, and it is deleted', async () => {
  await system.create(
    '/documents',
    fileNode('a-rather-long-file-name-without-any-space-in-it-2090.pdf', '%PDF', 'application/pdf'),
  );
  const page = await browser.open(app, { user: 'alice', path: PAGE });
  await follow(page, 'New folder');
  await page.getByLabel('Name').fill(MARKUP);
  await press(page, 'Create');
  await follow(page, 'Upload');
  await page
    .getByLabel('File')
    .setInputFiles({ name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from(MARKUP) });
  await press(page, 'Save');
  expect(await page.locator('.explorer-view pre').innerText()).toBe(MARKUP);
  await expectNoInjection(page);
  await page.getByText('More', { exact: true }).click();
  await expectSoundPage(page, 'explorer-file');

  await page.goto(PAGE);
  await expectSoundPage(page, 'explorer-folder');
  await page.getByRole('link', { name: MARKUP, exact: true }).click();
  await page.getByText('More', { exact: true }).click();
  await follow(page, 'Delete');
  await expectSoundPage(page, 'explorer-delete');
  await press(page, 'Delete');
  await page.getByText('is deleted.').waitFor();
  await expectNoInjection(page);
});

test("a dialog's date is typed in the reader's zone too", async () => {
  const path = `${PAGE}/collaboration/sites?do=AddDocument&type=t:event`;
  const page = await browser.open(app, { user: 'alice', path, timezoneId: 'Europe/Paris' });
  await page.getByLabel('Start').fill('2090-07-01T09:00');
  await press(page, 'Save');
  await follow(page, 'Edit');
  await page.getByLabel('Start').waitFor();
  await page.waitForLoadState();
  expect(await page.getByLabel('Start').inputValue()).toBe('2090-07-01T09:00');
  expect((await system.get('/sites/event')).date('start')).toEqual(new Date('2090-07-01T07:00Z'));
});
