import { Auth } from '@auth/core';
import * as openid from 'openid-client';
import { CookieJar } from 'tough-cookie';
import { expect, test } from 'vitest';
import { authorize, enterCode, pat, shop } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

const discover = (provider, clientId, authentication) =>
  openid.discovery(new URL(provider.url), clientId, undefined, authentication, {
    execute: [openid.allowInsecureRequests, openid.enableNonRepudiationChecks],
  });

test.each(['off', 'on'])(
  'openid-client runs every flow with all its checks, with strict mode %s',
  async (strictMode) => {
    const provider = await startProvider({ strictMode });
    const config = await discover(provider, shop.client_id, openid.ClientSecretBasic(shop.client_secret));
    const checks = {
      pkceCodeVerifier: openid.randomPKCECodeVerifier(),
      expectedState: openid.randomState(),
      expectedNonce: openid.randomNonce(),
      maxAge: 300,
      idTokenExpected: true,
    };
    const url = openid.buildAuthorizationUrl(config, {
      redirect_uri: shop.redirect_uri,
      scope: 'openid email offline_access',
      state: checks.expectedState,
      nonce: checks.expectedNonce,
      max_age: '300',
      code_challenge: await openid.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
      code_challenge_method: 'S256',
    });
    const visitor = new Visitor(provider);
    const first = await openid.authorizationCodeGrant(
      config,
      new URL((await authorize(provider, url.href, { visitor })).location),
      checks,
    );
    const { sub } = first.claims();
    const tokens = await openid.refreshTokenGrant(config, first.refresh_token);
    expect(await openid.fetchUserInfo(config, tokens.access_token, sub)).toEqual({
      sub,
      email: pat.email,
      email_verified: true,
    });
    expect(await openid.tokenIntrospection(config, tokens.refresh_token)).toMatchObject({ active: true, sub });
    await openid.tokenRevocation(config, tokens.refresh_token);
    await expect(openid.fetchUserInfo(config, tokens.access_token, sub)).rejects.toBeInstanceOf(
      openid.WWWAuthenticateChallengeError,
    );
    const logout = openid.buildEndSessionUrl(config, {
      id_token_hint: tokens.id_token,
      post_logout_redirect_uri: shop.redirect_uri,
    });
    expect([(await visitor.open(logout.href)).location, await provider.count('sessions')]).toEqual([
      shop.redirect_uri,
      0,
    ]);

    const tv = await discover(provider, 'shop-tv', openid.None());
    const pair = await openid.initiateDeviceAuthorization(tv, { scope: 'openid' });
    await (await enterCode(provider, pair.user_code)).press('Allow');
    expect((await openid.pollDeviceAuthorizationGrant(tv, { ...pair, interval: 0.001 })).claims()).toMatchObject({
      sub,
      aud: 'shop-tv',
      amr: ['pwd'],
    });
  },
);

test('Auth.js logs in with nothing but the issuer, a client id and a secret', async () => {
  const site = 'https://shop.example.test';
  const provider = await startProvider({
    seed: seedWith(({ web }) => web.returnUrls.push(`${site}/auth/callback/foyer`)),
  });
  const foyer = {
    id: 'foyer',
    name: 'Foyer',
    type: 'oidc',
    issuer: provider.url,
    clientId: shop.client_id,
    clientSecret: shop.client_secret,
  };
  const jar = new CookieJar();
  async function send(target, init) {
    const request = new Request(new URL(target, site), {
      ...init,
      headers: { cookie: await jar.getCookieString(site) },
    });
    const response = await Auth(request, {
      providers: [foyer],
      secret: 'for this test',
      trustHost: true,
      basePath: '/auth',
    });
    for (const cookie of response.headers.getSetCookie()) await jar.setCookie(cookie, site);
    return response;
  }

  const body = new URLSearchParams(await (await send('/auth/csrf')).json());
  const start = await send('/auth/signin/foyer', { method: 'POST', body });
  await send((await authorize(provider, start.headers.get('location'))).location);
  expect((await (await send('/auth/session')).json()).user).toEqual({ name: 'Pat Example', email: pat.email });
});
