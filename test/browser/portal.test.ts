import { startApp } from '../support/app.js';
import { expectSoundPage, useBrowser } from '../support/browser.js';
import { PASSWORD, withUsers } from '../support/users.js';

const browser = useBrowser();
let app;
beforeAll(async () => {
  app = await startApp(withUsers({ john: '', mary: '' }, { addons: ['portal'] }));
});
afterAll(() => app.close());

test('signs in', async () => {
  const page = await browser.open(app);
  await expectSoundPage(page, 'home');
  await page.getByRole('link', { name: 'Sign in', exact: true }).click();
  await expectSoundPage(page, 'sign-in');
  await page.getByLabel('User name').fill('john');
  await page.getByLabel('Password').fill(PASSWORD);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page.getByRole('heading', { name: 'Hello, John Doe' }).waitFor();
  await page.goto('/portal/classic/account');
  await expectSoundPage(page, 'account');
});
