import { mainText, menuOf } from '../addons/portal/support.js';
import { startApp } from '../support/app.js';
import { http } from '../support/http.js';
import { basic, withUsers } from '../support/users.js';

let app;
beforeAll(async () => {
  app = await startApp(
    withUsers(
      { john: '' },
      { extensions: [new URL('../../examples/custom-site/extensions/harbour', import.meta.url)] },
    ),
  );
});
afterAll(() => app?.close());

test('is the default site, in three columns and its own skin, with nothing to warn of', async () => {
  const { url, text } = await http(app).get('/', { follow: true });
  expect(app.kernel.diagnostics).toEqual([]);
  expect(url).toMatch(/\/portal\/harbour$/);
  expect(text.match(/\w+(?=TDContainer TDContainer)/g)).toEqual(['LeftColumn', 'MiddleColumn', 'RightColumn']);
  expect(text).toMatch(/skins\/Harbour\/portal-lt\.css[^]*harbour\.Checklist-lt\.css[^]*checklist\.js/);
});

test('leaves classic as it was, but for the new language', async () => {
  const response = await http(app, { 'accept-language': 'ar' }).get('/portal/classic');
  expect(menuOf(response)).toEqual(['classic/home']);
  expect(response.text).toMatch(/dir="rtl"[^]*skins\/Default\/portal-rt\.css[^]*تسجيل الدخول/);
});

test('adds a tab for administrators', async () => {
  const get = (user) => http(app, basic(user)).get('/portal/harbour/admin/Sites');
  expect(mainText(await get('root'))).toMatch(/Harbour.*Sites classic harbour Default/);
  expect((await get('john')).status).toBe(403);
});
