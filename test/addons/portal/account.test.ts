import { startApp } from '../../support/app.js';
import { http } from '../../support/http.js';
import { basic, PASSWORD, signIn, withUsers } from '../../support/users.js';
import { BROWSER, mainText } from './support.js';

const ACCOUNT = '/portal/classic/account';
let app;
beforeAll(async () => {
  app = await startApp(withUsers({ john: '', mary: '', ann: '' }, { addons: ['portal'] }));
});
afterAll(() => app.close());

const post = (client, action, form) =>
  client.form(`${ACCOUNT}?_action=web-AccountPortlet.${action}`, form, { follow: true });
const lookOf = ({ text }) => [/<html lang="(\w+)"/.exec(text)[1], /\/portal\/skins\/(\w+)\/portal/.exec(text)[1]];

test('a visitor is sent to sign in, and can save nothing', async () => {
  expect((await http(app, BROWSER).get(ACCOUNT)).location).toMatch(/^\/portal\/login\?/);
  expect((await post(http(app, BROWSER), 'preferences', { skin: 'Dark' })).status).toBe(401);
});

test("a user's language and skin follow them to any browser, until they choose the site's skin again", async () => {
  const john = () => http(app, { ...basic('john'), 'accept-language': 'en' });
  expect(mainText(await post(john(), 'preferences', { language: 'fr', skin: 'Dark' }))).toContain(
    'Vos préférences sont enregistrées.',
  );
  expect(lookOf(await john().get('/portal/classic'))).toEqual(['fr', 'Dark']);
  expect(lookOf(await http(app, basic('mary')).get('/portal/classic'))).toEqual(['en', 'Default']);
  expect((await post(john(), 'preferences', { language: 'en', skin: 'None' })).status).toBe(400);
  expect(lookOf(await post(john(), 'preferences', { language: 'fr', skin: '' }))).toEqual(['fr', 'Default']);
});

test("a visitor's choice of language wins over the browser's, on the sign-in page too", async () => {
  const visitor = http(app, { 'accept-language': 'de, fr;q=0.8, en;q=0.5' });
  expect(lookOf(await visitor.get('/portal/login'))[0]).toBe('fr');
  expect((await visitor.form('/portal/language', { language: 'en', back: '//example.org' })).location).toBe('/');
  expect(lookOf(await visitor.get('/portal/login'))[0]).toBe('en');
});

test('a password changes only with the current one, and is never sent back', async () => {
  const ann = http(app, BROWSER);
  await ann.form('/portal/login', { username: 'ann', password: PASSWORD });
  const change = async (currentPassword, newPassword, newPasswordAgain = newPassword) => {
    const response = await post(ann, 'password', { currentPassword, newPassword, newPasswordAgain });
    expect(response.text).not.toMatch(/correct horse|battery staple/);
    return mainText(response);
  };
  expect(await change('wrong', 'battery staple')).toContain('The current password is wrong.');
  expect(await change(PASSWORD, 'battery staple', 'battery stable')).toContain('The two new passwords differ.');
  expect(await change(PASSWORD, 'short')).toContain('The new password is too short.');
  expect(await change(PASSWORD, 'battery staple')).toContain('Your password is changed.');
  await expect(signIn(app, 'ann')).rejects.toThrow('401');
  await expect(signIn(app, 'ann', 'battery staple')).resolves.toHaveProperty('cookie');
});
