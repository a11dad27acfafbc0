import { expect, test } from 'vitest';
import { heading, sharedChromium } from '../support/browser/chromium.js';
import { consentIn, sdkSite } from '../support/browser/sdk-page.js';
import { pat } from '../support/people/flows.js';

const newPage = sharedChromium();

test('auto and never take a cached token that fits and still works, also after a reload', async () => {
  const { provider, page, authorize, answers, popupOf, logIn } = await sdkSite(newPage);
  const outcome = async (options) => {
    await authorize(options);
    const [answer] = await answers();
    return answer.access_token ?? answer.error;
  };
  expect(await outcome({ interactive: 'never' })).toBe('invalid_grant');
  const { access_token } = await logIn({}, { remember: true });
  await page.reload();
  expect([await outcome({}), await outcome({ interactive: 'never' })]).toEqual([access_token, access_token]);
  expect(await outcome({ interactive: 'never', scope: 'profile postal_code' })).toBe('invalid_grant');

  await provider.sql('delete from authorizations');
  await heading(await popupOf(authorize), 'Acme Shop would like access');
  expect(await outcome({ interactive: 'never' })).toBe('invalid_grant');
});

test('always, and the first login after logout, show the sign-in page to a remembered user', async () => {
  const { page, authorize, answers, popupOf, logIn } = await sdkSite(newPage);
  const firstPage = async (options, title) => {
    const popup = await popupOf(() => authorize(options));
    await heading(popup, title);
    await popup.close();
    await answers();
  };
  await logIn({}, { remember: true });
  await firstPage({ interactive: 'always' }, 'Sign in');
  const otherTab = await page.context().newPage();
  await otherTab.goto(page.url());
  await otherTab.evaluate(() => foyer.Login.logout());
  await otherTab.evaluate(() =>
    foyer.Login.authorize({ scope: 'profile', popup: false, response_type: 'code' }, '/cb'),
  );
  await heading(otherTab, 'Sign in');
  await page.reload();
  expect(await page.evaluate(() => foyer.Login.retrieveToken())).toBeNull();
  await firstPage({}, 'Sign in');
  await logIn({ scope: 'postal_code' }, { remember: true });
  await firstPage({}, 'Continue to Acme Shop');
});

test('the cookie shares a token with other tabs, on the site domain, until logout', async () => {
  const html = (script) => `<script src="${script}"></script><script>
    foyer.Login.setClientId('shop-web'); foyer.Login.setUseCookie(true); foyer.Login.setSiteDomain(location.hash.slice(1));</script>`;
  const { page, site, origin, logIn } = await sdkSite(newPage, { html });
  const tokenCookies = async () =>
    (await page.context().cookies()).filter(({ name }) => name === 'amazon_Login_accessToken');
  const { access_token } = await logIn();
  expect(await tokenCookies()).toMatchObject([{ value: access_token, domain: 'localhost' }]);
  const tab = await page.context().newPage();
  await tab.goto(origin);
  expect((await tab.evaluate(() => foyer.Login.retrieveToken())).access_token).toBe(access_token);
  await tab.evaluate(() => foyer.Login.logout());
  expect([await tokenCookies(), await page.evaluate(() => foyer.Login.retrieveToken())]).toEqual([[], null]);

  // Only loopback names may use HTTP, so the exchange is answered here for a page on a subdomain.
  await tab.route('**/auth/o2/token', (route) =>
    route.fulfill({
      json: { access_token, expires_in: 3600, scope: 'profile' },
      headers: { 'access-control-allow-origin': '*' },
    }),
  );
  await tab.goto(`http://a.shop.localhost:${site.port}/#shop.localhost`);
  await tab.evaluate(async (key) => {
    sessionStorage.setItem(key.replace('PROVIDER', new URL(document.scripts[0].src).origin), '{}');
    await new Promise((done) => foyer.Login.retrieveToken('code', done));
  }, 'foyer PROVIDER proof');
  await tab.goto(`http://b.shop.localhost:${site.port}/#shop.localhost`);
  expect((await tab.evaluate(() => foyer.Login.retrieveToken())).access_token).toBe(access_token);
  await tab.evaluate(() => foyer.Login.logout());
  expect(await tokenCookies()).toEqual([]);
});

test('retrieveProfile authorizes first when it has no token, and reports a bad one', async () => {
  const { page, popupOf } = await sdkSite(newPage);
  const retrieve = (...token) =>
    page.evaluate((token) => new Promise((done) => foyer.Login.retrieveProfile(...token, done)), token);
  let answer;
  await consentIn(
    await popupOf(() => {
      answer = retrieve();
    }),
  );
  expect(await answer).toEqual({
    success: true,
    profile: { CustomerId: expect.stringMatching(/^amzn1\./), Name: 'Pat Example', PrimaryEmail: pat.email },
  });
  expect(await retrieve(null)).toEqual(await answer);
  for (const token of ['bad', 'é\n'])
    expect(await retrieve(token)).toEqual({ success: false, error: expect.stringContaining('invalid_token') });
  expect(await page.context().cookies(page.url())).toEqual([]);
});
