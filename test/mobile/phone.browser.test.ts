import appAuth from '@openid/appauth';
import nodeSupport from '@openid/appauth/built/node_support/index.js';
import { expect, test } from 'vitest';
import { click, expectAccessible, heading, PHONE, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { android, codePair, pat, poll, post, profile, zoe } from '../support/people/flows.js';
import { seedWith, startProvider } from '../support/provider.js';

const newPage = sharedChromium();
appAuth.setFlag('IS_LOG', false);

test('a phone connects a TV', async () => {
  const [provider, page] = await Promise.all([startProvider(), newPage(PHONE)]);
  const pair = (await codePair(provider, { scope: 'profile orders:read' })).body;
  await page.goto(pair.verification_uri);
  await signInAs(page, pat);
  await page.getByLabel('Code').fill('aaaaaa');
  await page.keyboard.press('Enter');
  await page.getByText('No device is waiting').waitFor();
  await expectAccessible(page);
  await page.getByLabel('Code').fill(pair.user_code.toLowerCase());
  await page.keyboard.press('Enter');
  await heading(page, 'Connect Acme Shop to your account?');
  await expectAccessible(page);
  await click(page, 'Allow');
  await heading(page, 'Your device is connected');
  await expectAccessible(page);
  expect((await poll(provider, pair)).status).toBe(200);
});

/** An app built on AppAuth. Chromium stands for the system browser, and this test for the system's URL dispatch. */
class App extends appAuth.AuthorizationRequestHandler {
  constructor(provider, page, client) {
    super(new appAuth.BasicQueryStringUtils(), new nodeSupport.NodeCrypto());
    Object.assign(this, { provider, page, client });
    this.configuration = new appAuth.AuthorizationServiceConfiguration({
      authorization_endpoint: `${provider.url}/ap/oa`,
      token_endpoint: `${provider.url}/auth/o2/token`,
    });
    this.tokenHandler = new appAuth.BaseTokenRequestHandler(new nodeSupport.NodeRequestor());
  }

  async logIn(userSteps) {
    const request = new appAuth.AuthorizationRequest(
      { ...this.client, scope: 'profile', response_type: 'code' },
      this.crypto,
    );
    await request.setupCodeVerifier();
    const page = await this.page.context().newPage();
    await page.goto(this.buildRequestUrl(this.configuration, request));
    const [redirect] = await Promise.all([
      page.waitForResponse((response) => response.headers().location?.startsWith(this.client.redirect_uri)),
      userSteps(page),
    ]);
    const { code, state } = this.utils.parseQueryString(new URL(redirect.headers().location).search);
    expect(state).toBe(request.state);
    this.tokens = await this.requestTokens({ grant_type: 'authorization_code', code, extras: request.internal });
  }

  requestTokens(values) {
    return this.tokenHandler.performTokenRequest(
      this.configuration,
      new appAuth.TokenRequest({ ...this.client, ...values }),
    );
  }

  async account() {
    const { accessToken } = await this.requestTokens({
      grant_type: 'refresh_token',
      refresh_token: this.tokens.refreshToken,
    });
    return (await profile(this.provider, accessToken)).body.email;
  }
}

test('a second AppAuth app gets in without a password, and each keeps its account until it logs out', async () => {
  const newsApp = { client_id: 'news-ios', redirect_uri: 'test.example.news:/callback' };
  const client = {
    type: 'ios',
    id: newsApp.client_id,
    bundleId: 'test.example.news',
    returnUrls: [newsApp.redirect_uri],
  };
  const seed = seedWith(({ seed }) => seed.companies[1].applications[0].clients.push(client));
  const [provider, phone] = await Promise.all([startProvider({ seed }), newPage(PHONE)]);
  const [shop, news] = [new App(provider, phone, android), new App(provider, phone, newsApp)];

  await shop.logIn(async (page) => {
    await signInAs(page, pat);
    await page.getByText('the app test.example.shop on this device').waitFor();
    await click(page, 'Allow');
  });
  await news.logIn((page) => click(page, 'Allow'));
  expect([await shop.account(), await news.account()]).toEqual([pat.email, pat.email]);

  await post(provider, '/auth/relyingPartyLogout', { token_type: 'bearer', token: news.tokens.accessToken });
  await expect(news.account()).rejects.toBeDefined();
  await news.logIn(async (page) => {
    await click(page, 'Use another account');
    await signInAs(page, zoe);
    await click(page, 'Allow');
  });
  expect([await shop.account(), await news.account()]).toEqual([pat.email, zoe.email]);
});
