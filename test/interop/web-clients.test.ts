import express from 'express';
import session from 'express-session';
import * as openid from 'openid-client';
import { Passport } from 'passport';
import { Strategy } from 'passport-amazon';
import { AuthorizationCode } from 'simple-oauth2';
import { expect, test } from 'vitest';
import { startSite } from '../support/browser/site.js';
import { authorize, pat, profile, shop } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider();

test.each(['/user/profile', '/ap/user/profile'])('passport-amazon logs in, reading %s', async (profilePath) => {
  const app = express();
  const site = await startSite(app);
  const strategy = new Strategy(
    {
      clientID: shop.client_id,
      clientSecret: shop.client_secret,
      callbackURL: `${site.url}/cb`,
      authorizationURL: `${provider.url}/ap/oa`,
      tokenURL: `${provider.url}/auth/o2/token`,
      state: true,
    },
    (_accessToken, refreshToken, user, done) => done(null, { ...user, refreshToken }),
  );
  // Its profile URL is fixed in its code.
  const get = strategy._oauth2.get.bind(strategy._oauth2);
  strategy._oauth2.get = (_url, accessToken, done) => get(provider.url + profilePath, accessToken, done);
  const logIn = new Passport()
    .use(strategy)
    .authenticate('amazon', { scope: ['profile', 'postal_code'], session: false });
  app.use(session({ secret: 'for this test', resave: false, saveUninitialized: false }));
  app.get(['/login', '/cb'], logIn, (request, response) => response.json(request.user));

  const visitor = new Visitor(provider);
  const back = await authorize(provider, (await visitor.open(`${site.url}/login`)).location, { visitor });
  expect(JSON.parse((await visitor.open(back.location)).html)).toMatchObject({
    id: expect.stringMatching(/^amzn1\.account\./),
    displayName: 'Pat Example',
    emails: [{ value: pat.email }],
    refreshToken: expect.stringMatching(/^Atzr\|/),
  });
});

test.each([
  ['header', 'form'],
  ['body', 'json'],
])(
  'simple-oauth2 logs in and refreshes, authenticating in the %s with a %s body',
  async (authorizationMethod, bodyFormat) => {
    const client = new AuthorizationCode({
      client: { id: shop.client_id, secret: shop.client_secret },
      auth: { tokenHost: provider.url, tokenPath: '/auth/o2/token', authorizePath: '/ap/oa' },
      options: { authorizationMethod, bodyFormat },
    });
    const { redirect_uri } = shop;
    const { answer } = await authorize(
      provider,
      client.authorizeURL({ redirect_uri, scope: ['profile', 'postal_code'], state: 's' }),
    );
    const refreshed = await (await client.getToken({ code: answer.code, redirect_uri })).refresh();
    expect(refreshed.expired()).toBe(false);
    expect((await profile(provider, refreshed.token.access_token)).body.postal_code).toBe('02134');
  },
);

test.each([
  ['Basic', openid.ClientSecretBasic],
  ['the body', openid.ClientSecretPost],
])('openid-client logs in as a plain OAuth client, with its secret in %s', async (_name, authentication) => {
  const metadata = {
    issuer: provider.url,
    authorization_endpoint: `${provider.url}/ap/oa`,
    token_endpoint: `${provider.url}/auth/o2/token`,
    authorization_response_iss_parameter_supported: true,
  };
  const config = new openid.Configuration(metadata, shop.client_id, undefined, authentication(shop.client_secret));
  openid.allowInsecureRequests(config);
  const checks = { pkceCodeVerifier: openid.randomPKCECodeVerifier(), expectedState: openid.randomState() };
  const url = openid.buildAuthorizationUrl(config, {
    redirect_uri: shop.redirect_uri,
    scope: 'profile',
    state: checks.expectedState,
    code_challenge: await openid.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
    code_challenge_method: 'S256',
  });
  const tokens = await openid.authorizationCodeGrant(
    config,
    new URL((await authorize(provider, url.href)).location),
    checks,
  );
  const { access_token } = await openid.refreshTokenGrant(config, tokens.refresh_token);
  const response = await openid.fetchProtectedResource(
    config,
    access_token,
    new URL(`${provider.url}/user/profile`),
    'GET',
  );
  expect((await response.json()).email).toBe(pat.email);
});
