import { createLoginClient } from 'foyer-login/client';
import { describe, expect, test } from 'vitest';
import { click, expectAccessible, heading, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { closingPopup, consentIn, sdkSite } from '../support/browser/sdk-page.js';
import { startSite } from '../support/browser/site.js';
import { pat, profile, shop } from '../support/people/flows.js';

const newPage = sharedChromium();
const TOKEN = {
  status: 'complete',
  access_token: expect.stringMatching(/^Atza\|/),
  token_type: 'bearer',
  expires_in: 3600,
};

test('a token comes across sites, with third-party cookies blocked and the browser-app switch off', async () => {
  const { provider, page, logIn } = await sdkSite(newPage);
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Network.enable');
  await devTools.send('Network.setCookieControls', {
    enableThirdPartyCookieRestriction: true,
    disableThirdPartyCookieMetadata: true,
    disableThirdPartyCookieHeuristics: true,
  });
  await page.reload();
  // First, proof that the block is in force.
  const third = await startSite((request, response) => {
    response
      .writeHead(200, { 'set-cookie': 'probe=1; SameSite=None; Secure', 'content-type': 'text/html' })
      .end(`cookie: ${request.headers.cookie}`);
  });
  const tab = await page.context().newPage();
  await tab.goto(third.url);
  await tab.reload();
  await page.evaluate(
    (src) => document.documentElement.append(Object.assign(document.createElement('iframe'), { src })),
    third.url,
  );
  expect([await tab.textContent('body'), await page.frameLocator('iframe').locator('body').textContent()]).toEqual([
    'cookie: probe=1',
    'cookie: undefined',
  ]);

  const answer = await logIn({ scope: ['profile', 'postal_code'], state: 'a+b &</script>', unknown: true });
  expect(answer).toEqual({ ...TOKEN, scope: 'profile postal_code', state: 'a+b &</script>' });
  expect((await profile(provider, answer.access_token)).body.postal_code).toBe('02134');
});

test('a code is for the server, and needs no redirect_uri', async () => {
  const { provider, logIn } = await sdkSite(newPage);
  const answer = await logIn({ response_type: 'code' });
  expect(answer).toEqual({ status: 'complete', code: expect.any(String), scope: 'profile' });
  const login = createLoginClient({ url: provider.url, clientId: shop.client_id, clientSecret: shop.client_secret });
  expect((await login.exchangePopupCode(answer.code)).refreshToken).toMatch(/^Atzr/);
});

test('a double click on a code request opens one popup', async () => {
  const { authorize, answers, popupOf } = await sdkSite(newPage);
  const popup = await popupOf(() => authorize({ response_type: 'code' }));
  await authorize({ response_type: 'code' });
  await consentIn(popup);
  const [first, second] = await answers(2);
  expect(second.code).toBe(first.code);
});

test('pkce gives a code for retrieveToken, which then has a cached token', async () => {
  const { page, logIn } = await sdkSite(newPage);
  const retrieve = (code) =>
    page.evaluate((code) => new Promise((done) => foyer.Login.retrieveToken(code, done)), code);
  const { code } = await logIn({ pkce: true });
  expect(await page.evaluate(() => foyer.Login.retrieveToken())).toBeNull();
  const { access_token, ...rest } = await retrieve(code);
  expect(rest).toEqual({ success: true, token_type: 'bearer', expires_in: 3600, scope: 'profile' });
  expect((await page.evaluate(() => foyer.Login.retrieveToken())).access_token).toBe(access_token);
  expect(await retrieve(code)).toMatchObject({ success: false, error: 'invalid_grant' });
});

test('the popup keeps its opener through a failed sign-in, sign-up and an error page, and scope_data counts', async () => {
  const { authorize, answers, popupOf } = await sdkSite(newPage);
  const popup = await popupOf(() =>
    authorize({ scope: 'profile postal_code', scope_data: { postal_code: { essential: false } } }),
  );
  await signInAs(popup, { ...pat, password: 'wrong' });
  await popup.getByRole('alert').waitFor();
  await popup.getByRole('link', { name: 'Create an account' }).click();
  await popup.getByLabel('Name').waitFor();
  await popup.evaluate(() => document.querySelector('[name=csrf]').remove());
  await click(popup, 'Create account');
  await popup.getByRole('link', { name: 'Try again' }).click();
  await popup.getByLabel('Name').fill('Robin');
  await signInAs(popup, { email: 'robin@example.test', password: 'walnut ladder sings twice' });
  await popup.locator('[name=scope]').uncheck();
  await closingPopup(popup, () => click(popup, 'Allow'));
  expect(await answers()).toEqual([{ ...TOKEN, scope: 'profile' }]);
});

test('the request shows its status, queues behind an open popup, and calls back late comers', async () => {
  const { page, authorize, answers, popupOf } = await sdkSite(newPage);
  const popup = await popupOf(async () => expect(await authorize()).toBe('in_progress'));
  expect(await authorize({ state: 'second' })).toBe('queued');
  await consentIn(popup);
  const [first, second] = await answers(2);
  expect(second).toMatchObject({ access_token: first.access_token, state: 'second' });
  expect(await page.evaluate(() => new Promise((done) => request.onComplete((late) => done(late === request))))).toBe(
    true,
  );
});

test('next may be a URL on the same origin, and no other', async () => {
  const { page, origin, popupOf } = await sdkSite(newPage);
  for (const next of ['https://evil.test/', '//evil.test/', 'javascript:alert(1)']) {
    await expect(page.evaluate((next) => foyer.Login.authorize({ scope: 'profile' }, next), next)).rejects.toThrow(
      `must be on ${origin}`,
    );
  }
  await consentIn(
    await popupOf(() => page.evaluate(() => foyer.Login.authorize({ scope: 'profile', state: 'a b' }, '/next?own=1'))),
  );
  await page.waitForURL(/\/next\?own=1&access_token=Atza%7C.*&state=a%20b$/);
});

describe('errors', () => {
  test('cancelling, and a mistake in the request, reach the callback', async () => {
    const { authorize, answers, popupOf } = await sdkSite(newPage);
    const popup = await popupOf(() => authorize({ state: 's' }));
    await closingPopup(popup, () => popup.getByRole('link', { name: /Cancel/ }).click());
    expect(await answers()).toMatchObject([
      { error: 'access_denied', error_description: 'Access not permitted.', state: 's' },
    ]);
    await authorize({ scope: 'nope' });
    expect(await answers()).toMatchObject([{ error: 'invalid_scope', error_uri: expect.stringContaining('/errors/') }]);
  });

  test('closing the popup calls back once, and the next click works', async () => {
    const { page, authorize, answers, popupOf } = await sdkSite(newPage);
    await page.evaluate(() => {
      const open = window.open;
      window.open = (...args) => {
        window.opened = open(...args);
        return opened;
      };
    });
    const popup = await popupOf(authorize);
    await heading(popup, 'Sign in');
    await popup.waitForLoadState();
    await popup.close();
    // The page hears of it some milliseconds later, and a click until then counts as a double click.
    await page.waitForFunction(() => opened.closed);
    await consentIn(await popupOf(authorize));
    expect(await answers(2)).toMatchObject([
      { error: 'access_denied', error_description: expect.stringContaining('closed') },
      TOKEN,
    ]);
  });

  test('a blocked popup calls back once', async () => {
    const { authorize, answers } = await sdkSite(newPage, {
      headers: { 'content-security-policy': 'sandbox allow-scripts allow-same-origin' },
    });
    await authorize();
    expect(await answers()).toMatchObject([
      { error: 'access_denied', error_description: expect.stringContaining('blocked') },
    ]);
  });

  test('a call without a client id, a scope or a return URL throws', async () => {
    const { page, authorize } = await sdkSite(newPage);
    await expect(authorize({ scope: [] })).rejects.toThrow('a scope');
    await expect(authorize({ popup: false })).rejects.toThrow('return URL');
    await page.evaluate(() => foyer.Login.setClientId(''));
    await expect(authorize()).rejects.toThrow('setClientId');
  });
});

describe('other origins', () => {
  test('one that is not allowed gets a popup that names it, and no token', async () => {
    const { origin, authorize, answers, popupOf } = await sdkSite(newPage, {
      client: { origins: ['https://shop.example.test'] },
    });
    const popup = await popupOf(authorize);
    await popup.getByText('Allowed JavaScript Origins').waitFor();
    expect(await popup.textContent('code')).toBe(origin);
    await popup.close();
    expect(await answers()).toMatchObject([{ error: 'access_denied' }]);
  });

  test('one that claims an allowed origin hears nothing', async () => {
    const allowed = 'https://shop.example.test';
    const { provider, page, popupOf } = await sdkSite(newPage, { client: { origins: [allowed], implicit: true } });
    const url = `${provider.url}/ap/oa?client_id=shop-web&scope=profile:user_id&response_type=token&response_mode=web_message&redirect_uri=${allowed}`;
    const popup = await popupOf(() =>
      page.evaluate((url) => {
        window.heard = [];
        addEventListener('message', ({ data }) => heard.push(data));
        open(url);
      }, url),
    );
    await signInAs(popup, pat);
    await heading(popup, 'Returning to Acme Shop');
    await expectAccessible(popup);
    await popup.evaluate(() => opener.postMessage('last', '*'));
    await page.waitForFunction(() => heard.length > 0);
    expect(await page.evaluate(() => heard)).toEqual(['last']);
  });

  test('a message with the wrong state, source or origin is ignored', async () => {
    const { provider, page, origin, authorize, answers, popupOf } = await sdkSite(newPage);
    const popup = await popupOf(() => authorize({ response_type: 'code' }));
    await popup.waitForURL(/\/ap\/oa/);
    const loginUrl = popup.url();
    const forge = (from, state) => from.evaluate((state) => opener.postMessage({ code: 'forged', state }, '*'), state);
    const state = new URL(loginUrl).searchParams.get('state');
    await forge(popup, 'another');
    const otherWindow = await popupOf(() =>
      page.evaluate((url) => void open(url), `${provider.url}/errors/invalid_grant`),
    );
    await otherWindow.waitForLoadState();
    await forge(otherWindow, state);
    await popup.evaluate((url) => location.assign(url), origin);
    await popup.waitForURL(`${origin}/`);
    await forge(popup, state);

    await popup.evaluate((url) => location.assign(url), loginUrl);
    await consentIn(popup);
    expect((await answers())[0].code).toMatch(/^[0-9a-f]{64}$/);
  });
});
