import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { click, expectAccessible, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { consentIn, sdkSite } from '../support/browser/sdk-page.js';
import { exchange, pat, profile } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const newPage = sharedChromium();

test('the script is at most 8 kB gzipped, and cacheable with an ETag that follows the brand', async () => {
  const [provider, other] = [
    await startProvider({ seed: null }),
    await startProvider({ seed: null, brandName: 'Harbor' }),
  ];
  const load = ({ url }, headers) => fetch(`${url}/sdk/login1.js`, { headers });
  const response = await load(provider);
  expect(gzipSync(await response.text()).length).toBeLessThanOrEqual(8000);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-encoding': 'gzip',
    'cache-control': 'public, max-age=3600',
  });
  const etag = { 'if-none-match': response.headers.get('etag') };
  expect([(await load(provider, etag)).status, (await load(other, etag)).status]).toEqual([304, 200]);
});

test.each([
  ['onAmazonLoginReady', '<div id="amazon-root"></div>'],
  ['onFoyerLoginReady', ''],
])('a page in the old style works: %s, an async script, and a login from a timer', async (hook, root) => {
  const html = (script) => `${root}<a id="go" href="#">Log in</a><output></output><script>
    var events = [];
    window.${hook} = function () { events.push('ready'); amazon.Login.setClientId('first'); amazon.Login.setClientId('shop-web'); };
    var tag = document.createElement('script');
    tag.async = true; tag.src = '${script}'; tag.onload = function () { events.push('load'); };
    (document.getElementById('amazon-root') || document.head).appendChild(tag);
    function greet(answer) { document.querySelector('output').textContent = answer.profile.Name; }
    document.getElementById('go').onclick = function () {
      setTimeout(function () {
        amazon.Login.setRegion(amazon.Login.Region.Europe);
        amazon.Login.setSandboxMode(true);
        amazon.Login.authorize({ scope: 'profile' }, function (answer) { amazon.Login.retrieveProfile(answer.access_token, greet); });
      }, 1);
      return false;
    };</script>`;
  const { page, popupOf } = await sdkSite(newPage, { html });
  expect(await page.evaluate(() => [events, amazon.Login === foyer.Login, foyer.Login.getClientId()])).toEqual([
    ['ready', 'load'],
    true,
    'shop-web',
  ]);
  await consentIn(await popupOf(() => page.click('#go')));
  await page.getByText('Pat Example').waitFor();
});

test("it keeps the public URL's path", async () => {
  const html = (script) =>
    `<script src="${script.replace('/sdk', '/id/sdk')}?v=1"></script><script>foyer.Login.setClientId('shop-web')</script>`;
  const { provider, page, logIn } = await sdkSite(newPage, { html });
  await provider.restartInPlace({ publicUrl: `${provider.url}/id`, seed: null });
  const paths = [];
  page
    .context()
    .on('request', (request) => request.url().startsWith(provider.url) && paths.push(new URL(request.url()).pathname));
  await page.reload();
  expect(await logIn()).toHaveProperty('access_token');
  expect(paths).toContain('/id/auth/o2/token');
  expect(paths.filter((path) => !path.startsWith('/id/'))).toEqual([]);
});

describe('without a popup', () => {
  async function redirectLogin(options, client) {
    const app = await sdkSite(newPage, { client });
    await app.page.evaluate(
      ([options, next]) => foyer.Login.authorize({ scope: 'profile', popup: false, state: 's', ...options }, next),
      [options, `${app.origin}/cb`],
    );
    return app;
  }
  async function finish({ page }) {
    await signInAs(page, pat);
    await click(page, 'Allow');
    await page.waitForURL(/\/cb/);
    return new URL(page.url());
  }

  test('a token arrives in the fragment, given the browser-app switch', async () => {
    const app = await redirectLogin({}, { implicit: true });
    const answer = new URLSearchParams((await finish(app)).hash.slice(1));
    expect([answer.get('state'), (await profile(app.provider, answer.get('access_token'))).status]).toEqual(['s', 200]);
    await (await redirectLogin({})).page.waitForURL(/\/cb#error=unauthorized_client/);
  });

  test('a code arrives in the query', async () => {
    const app = await redirectLogin({ response_type: 'code' });
    const code = (await finish(app)).searchParams.get('code');
    expect((await exchange(app.provider, code, { redirect_uri: `${app.origin}/cb` })).status).toBe(200);
  });

  test('a pkce code is finished on the return page', async () => {
    const app = await redirectLogin({ pkce: true }, { implicit: true });
    const code = (await finish(app)).searchParams.get('code');
    expect(
      await app.page.evaluate((code) => new Promise((done) => foyer.Login.retrieveToken(code, done)), code),
    ).toMatchObject({ success: true });
  });
});

test.each(['#0b6e66', '#ffee00'])(
  'the button in %s has a name, three sizes and three themes, and works from the keyboard',
  async (brandColor) => {
    const brandName = '<b>Q&A "山"';
    const looks = ['brand', 'light', 'dark'].flatMap((theme) =>
      ['small', 'medium', 'large'].map((size) => ({ theme, size })),
    );
    const html = (
      script,
    ) => `<meta name="viewport" content="width=device-width"><script src="${script}"></script><main><h1>Buttons</h1>
    ${looks.map(({ theme, size }) => `<foyer-login-button theme="${theme}" size="${size}"></foyer-login-button>`).join('')}
    <foyer-login-button href="/login"></foyer-login-button><foyer-login-button disabled></foyer-login-button>
    ${looks.map(({ theme, size }) => `<img alt="Login" src="${script.replace('login1.js', `buttons/${theme}-${size}.svg`)}">`).join('<br>')}</main>`;
    const { provider, page } = await sdkSite(newPage, {
      html,
      settings: { brandName, brandColor },
      headers: { 'content-security-policy': "style-src 'none'" },
    });
    const heights = [32, 44, 56, 32, 44, 56, 32, 44, 56];
    const buttons = page.getByRole('button', { name: `Login with ${brandName}`, disabled: false });
    expect(await buttons.evaluateAll((all) => all.map((button) => button.offsetHeight))).toEqual(heights);
    expect(await page.locator('img').evaluateAll((all) => all.map((image) => image.naturalHeight))).toEqual(heights);
    expect(await page.getByRole('link').getAttribute('href')).toBe('/login');

    await page.evaluate(() =>
      addEventListener('click', ({ target }) => Object.assign(window, { clicked: target.localName })),
    );
    await page.keyboard.press('Tab');
    await page.keyboard.press('Space');
    expect(await page.evaluate(() => clicked)).toBe('foyer-login-button');
    await page.locator('img').evaluateAll((all) => all.map((image) => image.remove()));
    await expectAccessible(page);

    await page.goto(`${provider.url}/sdk/buttons/brand-medium.svg`);
    expect([await page.textContent('text'), await page.getAttribute('rect', 'fill')]).toEqual([
      `Login with ${brandName}`,
      brandColor,
    ]);
  },
);
