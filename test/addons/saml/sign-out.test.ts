import { deflateRawSync } from 'node:zlib';
import { PASSWORD } from '../../support/users.js';
import { keyPair } from './keys.js';
import { lastRefusal, useProvider } from './site.js';

const { provider, startSite, visitor } = useProvider();
const stranger = keyPair('provider');

let app;
async function signedIn(answer = {}) {
  const browser = visitor(app);
  expect((await browser.signIn(answer)).status).toBe(303);
  return browser;
}

describe.each(['redirect', 'post'])('over the %s binding', (binding) => {
  beforeAll(async () => (app = await startSite({ 'saml.logout.binding': binding, 'saml.signature.ignore': true })));

  test.each([
    ['GET', '/portal/dologin?GLO=true'],
    ['GET', '/desk?portal:componentId=UIPortal&portal:action=Logout'],
    ['POST', '/portal/logout'],
  ])("%s %s ends the login, and then the provider's session", async (method, path) => {
    const browser = await signedIn({ nameId: 'john@example.org', session: 'seven' });
    browser.cookies.set('rememberme', 'from eXo');
    const reply = await browser.request(method, path);
    expect([await browser.whoAmI(), browser.cookies.size]).toEqual([undefined, 0]);
    provider.next = { binding };
    expect(await browser.deliver(await browser.carry(reply))).toMatchObject({ status: 303, location: '/' });
    expect(provider.received.at(-1)).toMatchObject({
      binding,
      xml: expect.stringMatching(/>john@example.org<.*>seven</),
    });
  });

  test.each([
    [{ keys: null }, /no Signature|Invalid signature/],
    [{ keys: stranger }, /Invalid.* signature/],
    [{ status: 'Responder' }, /Bad status/],
    [{ inResponseTo: '_invented' }, /InResponseTo/],
  ])('faulty confirmation %# is reported, and the login has still ended', async (answer, cause) => {
    const browser = await signedIn();
    provider.next = { binding, ...answer };
    const reply = await browser.deliver(await browser.carry(await browser.get('/portal/dologin?GLO=true')));
    expect(reply.text).toContain('Sign-out was not confirmed');
    expect([lastRefusal(app), await browser.whoAmI()]).toEqual([expect.stringMatching(cause), undefined]);
  });

  test("the provider's request ends the named session in any browser, and is confirmed", async () => {
    const browsers = [
      await signedIn({ session: 'a' }),
      await signedIn({ session: 'b' }),
      await signedIn({ nameId: 'mary' }),
    ];
    const users = () => Promise.all(browsers.map((browser) => browser.whoAmI()));
    const courier = visitor(app);
    const relayState = 'state "1" & <2>';
    await courier.carry(await courier.deliver(provider.logoutRequest({ binding, sessions: ['z', 'a'], relayState })));
    expect(await users()).toEqual([undefined, 'john', 'mary']);
    expect(provider.received.at(-1)).toMatchObject({
      fields: { RelayState: relayState },
      xml: expect.stringMatching(/LogoutResponse.*status:Success/s),
    });
    await courier.deliver(provider.logoutRequest({ binding }));
    expect(await users()).toEqual([undefined, undefined, 'mary']);
  });

  test.each([
    ['unsigned', { keys: null }, /no Signature|Invalid signature/],
    ['signed by another key', { keys: stranger }, /Invalid.* signature/],
    ['old', { issued: -11 }, /expired/],
    ['for another site', { destination: 'http://other.invalid/' }, /destination/],
  ])('a request that is %s ends nothing', async (_name, given, cause) => {
    const browser = await signedIn();
    expect((await browser.deliver(provider.logoutRequest({ binding, ...given }))).status).toBe(403);
    expect([lastRefusal(app), await browser.whoAmI()]).toEqual([expect.stringMatching(cause), 'john']);
  });

  test('a replayed request does not end a later login', async () => {
    const request = provider.logoutRequest({ binding });
    await visitor(app).deliver(request);
    const browser = await signedIn();
    await browser.deliver(request);
    expect([lastRefusal(app), await browser.whoAmI()]).toEqual([
      expect.stringMatching(/already been received/),
      'john',
    ]);
  });
});

test('LLO=true, and the end of a password login, leave the provider alone', async () => {
  const [federated, local] = [await signedIn(), visitor(app)];
  await local.form('/portal/login', { username: 'root', password: PASSWORD });
  const replies = [await federated.get('/portal/dologin?LLO=true'), await local.get('/portal/dologin?GLO=true')];
  expect(replies.map(({ location }) => location)).toEqual(['/', '/']);
  expect([await federated.whoAmI(), await local.whoAmI()]).toEqual([undefined, undefined]);
});

test.each([{ 'sec-fetch-site': 'cross-site' }, { 'sec-fetch-dest': 'image' }, { 'sec-purpose': 'prefetch' }])(
  'a link that is followed with %j only leads to the button',
  async (headers) => {
    const browser = await signedIn();
    expect((await browser.get('/portal/dologin?GLO=true', { headers })).location).toBe('/portal/logout');
    expect(await browser.whoAmI()).toBe('john');
  },
);

test('a message that inflates past the limit is refused', async () => {
  const query = new URLSearchParams({ SAMLRequest: deflateRawSync(Buffer.alloc(2_000_000)).toString('base64') });
  expect((await visitor(app).deliver({ query })).status).toBe(403);
  expect(lastRefusal(app)).toMatch(/524288 bytes/);
});

test('a PicketLink file gives the binding and the logout page, and no logout address means local', async () => {
  const file =
    '<PicketLink><PicketLinkSP BindingType="REDIRECT" LogOutPage="${bye.page::/bye}"/><Handlers/></PicketLink>';
  app = await startSite({ 'idp.url.logout': '/logout' }, { files: { 'conf/saml2/picketlink-sp.xml': file } });
  const browser = await signedIn();
  expect(provider.received.at(-1).binding).toBe('redirect');
  expect([(await browser.get('/portal/dologin?GLO=true')).location, await browser.whoAmI()]).toEqual([
    '/bye',
    undefined,
  ]);
});
