import { decodeJwt, exportJWK } from 'jose';
import * as openid from 'openid-client';
import { describe, expect, test } from 'vitest';
import { startKit } from '../support/kit.js';
import { FILES, introspect, newDpopKey, seedWithApis } from '../support/people/apis.js';
import { spa, startWithWeb } from '../support/people/clients.js';
import {
  authorize,
  call,
  codeFor,
  codePair,
  enterCode,
  exchange,
  logIn,
  pkce,
  profile,
  refusal,
  shop,
  token,
} from '../support/people/flows.js';
import { userinfo } from '../support/people/openid.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithApis() });
const [key, other] = [await newDpopKey(), await newDpopKey()];
const ownToken = { ...shop, grant_type: 'client_credentials', scope: 'messaging:push' };

async function boundLogin(client, params, by = key) {
  const { verifier, challenge } = pkce();
  const code = await codeFor(provider, { scope: 'openid profile', ...challenge, ...params }, { client });
  return token(
    provider,
    { ...client, grant_type: 'authorization_code', code, code_verifier: verifier },
    await by?.headers(provider),
  );
}
const refreshWith = async (by, client, refresh_token) =>
  token(provider, { ...client, grant_type: 'refresh_token', refresh_token }, await by?.headers(provider));
const read = async (path, accessToken, by = key, more = {}) =>
  call(provider, path, { headers: await by.headers(provider, { path, token: accessToken, ...more }) });

test('openid-client pushes, logs in, reads userinfo and refreshes with a key', async () => {
  const own = await startProvider({ seed: seedWithApis() });
  const config = await openid.discovery(new URL(own.url), spa.client_id, {}, openid.None(), {
    execute: [openid.allowInsecureRequests],
  });
  const options = { DPoP: openid.getDPoPHandle(config, await openid.randomDPoPKeyPair()) };
  const { verifier, challenge } = pkce();
  const url = await openid.buildAuthorizationUrlWithPAR(
    config,
    { redirect_uri: spa.redirect_uri, scope: 'openid', ...challenge },
    options,
  );
  const back = new URL((await authorize(own, url.href)).location);
  await expect(openid.authorizationCodeGrant(config, back, { pkceCodeVerifier: verifier })).rejects.toMatchObject({
    error: 'invalid_grant',
  });
  const tokens = await openid.authorizationCodeGrant(config, back, { pkceCodeVerifier: verifier }, undefined, options);
  const next = await openid.refreshTokenGrant(config, tokens.refresh_token, undefined, options);
  expect([tokens.token_type, next.token_type]).toEqual(['dpop', 'dpop']);
  expect((await openid.fetchUserInfo(config, next.access_token, tokens.claims().sub, options)).sub).toBe(
    tokens.claims().sub,
  );
});

test.each([[undefined], [FILES]])(
  'a token for %s is bound: it needs its own key, and is refused as a plain Bearer',
  async (resource) => {
    const { access_token, token_type } = (await boundLogin(shop, { resource })).body;
    expect([token_type, await introspect(provider, access_token)]).toMatchObject([
      'DPoP',
      { token_type: 'DPoP', cnf: { jkt: key.thumbprint } },
    ]);
    if (resource) expect(decodeJwt(access_token).cnf).toEqual({ jkt: key.thumbprint });
    for (const path of ['/user/profile', '/auth/o2/userinfo', '/auth/o2/tokeninfo']) {
      expect((await read(path, access_token)).status).toBe(200);
      expect((await read(path, access_token, other)).body.error).toBe('invalid_token');
      const unhashed = await read(path, access_token, key, { claims: { ath: undefined } });
      expect([unhashed.status, unhashed.headers.get('www-authenticate')]).toEqual([
        401,
        expect.stringMatching(/^DPoP .*invalid_dpop_proof/),
      ]);
      const withProof = {
        ...(await key.headers(provider, { path, token: access_token })),
        authorization: `Bearer ${access_token}`,
      };
      expect((await call(provider, path, { headers: withProof })).body.error).toBe('invalid_token');
    }
    expect([(await profile(provider, access_token)).status, (await userinfo(provider, access_token)).status]).toEqual([
      400, 401,
    ]);
    expect((await call(provider, `/user/profile?access_token=${access_token}`)).status).toBe(400);
  },
);

test('a token that is not bound does not pass as one', async () => {
  expect(await read('/user/profile', (await logIn(provider)).access_token)).toMatchObject(
    refusal(400, 'invalid_token', /no key/),
  );
});

describe('a refresh token', () => {
  test('of a client without a secret is bound too, and a thief without the key does not end its login', async () => {
    const { refresh_token } = (await boundLogin(spa)).body;
    for (const by of [undefined, other])
      expect(await refreshWith(by, spa, refresh_token)).toMatchObject(refusal(400, 'invalid_grant', /DPoP key/));
    provider.advance(120);
    const next = (await refreshWith(key, spa, refresh_token)).body;
    expect((await refreshWith(undefined, spa, next.refresh_token)).status).toBe(400);
  });

  test('of a device is as well', async () => {
    const { device_code, user_code } = (await codePair(provider)).body;
    await (await enterCode(provider, user_code)).press('Allow');
    const { body } = await token(
      provider,
      { grant_type: 'device_code', device_code, user_code },
      await key.headers(provider),
    );
    expect([
      body.token_type,
      (await refreshWith(undefined, { client_id: 'shop-tv' }, body.refresh_token)).status,
    ]).toEqual(['DPoP', 400]);
  });

  test('of a client with a secret may move to another key', async () => {
    const { access_token } = (await refreshWith(other, shop, (await boundLogin(shop)).body.refresh_token)).body;
    expect((await introspect(provider, access_token)).cnf.jkt).toBe(other.thumbprint);
  });
});

test('dpop_jkt binds the code', async () => {
  const statuses = [];
  for (const by of [null, other, key]) statuses.push((await boundLogin(spa, { dpop_jkt: key.thumbprint }, by)).status);
  expect(statuses).toEqual([400, 400, 200]);
});

test('a wrong proof is refused with its cause, and stores nothing', async () => {
  const before = await provider.count('spent_challenges');
  const now = Math.floor(provider.now / 1000);
  const cases = [
    [{ claims: { htm: 'GET' } }, /htm/],
    [{ claims: { htu: 'https://other.example.test/auth/o2/token' } }, /htu/],
    [{ claims: { htu: undefined } }, /htu/],
    [{ claims: { htu: { toString: 1 } } }, /htu/],
    [{ path: '/auth/o2/revoke' }, /htu/],
    [{ claims: { iat: now - 301 } }, /iat/],
    [{ claims: { iat: now + 301 } }, /iat/],
    [{ claims: { iat: undefined } }, /iat/],
    [{ claims: { jti: undefined } }, /jti/],
    [{ header: { typ: 'JWT' } }, /dpop\+jwt/],
    [{ header: { jwk: other.jwk } }, /signed by/],
    [{ header: { jwk: await exportJWK(key.privateKey) } }, /public key/],
    [{ header: { jwk: undefined } }, /jwk/],
  ];
  for (const [change, cause] of cases)
    expect(await token(provider, ownToken, await key.headers(provider, change))).toMatchObject(
      refusal(400, 'invalid_dpop_proof', cause),
    );
  const { dpop } = await key.headers(provider);
  for (const text of ['', 'nonsense', `${dpop}, ${dpop}`])
    expect((await token(provider, ownToken, { dpop: text })).body.error).toBe('invalid_dpop_proof');
  expect((await token(provider, { ...spa, grant_type: 'authorization_code', code: 'wrong' }, { dpop })).status).toBe(
    400,
  );
  expect(await provider.count('spent_challenges')).toBe(before);
  expect((await token(provider, ownToken, await key.headers(provider, { path: '/auth/O2/token?x=1' }))).status).toBe(
    200,
  );
});

test('a replay is caught across nodes, for as long as its proof could be taken', async () => {
  const own = await startProvider();
  const node = await startProvider({ data: own.data, databaseUrl: own.databaseUrl, seed: null, publicUrl: own.url });
  const statusesOf = async (send) => (await Promise.all([own, node, own].map(send))).map(({ status }) => status).sort();
  const headers = await key.headers(own);
  expect(await statusesOf((at) => token(at, ownToken, headers))).toEqual([200, 400, 400]);
  const { access_token } = (
    await token(own, { ...shop, grant_type: 'authorization_code', code: await codeFor(own) }, await key.headers(own))
  ).body;
  const reading = { headers: await key.headers(own, { path: '/user/profile', token: access_token }) };
  expect(await statusesOf((at) => call(at, '/user/profile', reading))).toEqual([200, 401, 401]);
  own.advance(298);
  await own.server.background.sweep.run();
  expect(await token(own, ownToken, headers)).toMatchObject(refusal(400, 'invalid_dpop_proof', /already used/));
});

test('a client that must use it gets no other token', async () => {
  const own = await startWithWeb({ requireDpop: true });
  const code = await codeFor(own);
  for (const answer of [await token(own, ownToken), await exchange(own, code)])
    expect(answer).toMatchObject(refusal(400, 'invalid_dpop_proof'));
  expect((await authorize(own, { response_type: 'token' })).answer.error).toBe('unauthorized_client');
  expect(
    (await token(own, { ...shop, grant_type: 'authorization_code', code }, await key.headers(own))).body.token_type,
  ).toBe('DPoP');
});

test('a page may send the header, and the test kit binds tokens', async () => {
  expect(
    (await call(provider, '/auth/o2/token', { method: 'OPTIONS' })).headers.get('access-control-allow-headers'),
  ).toContain('dpop');
  const kit = await startKit();
  const { access_token } = await kit.issueTokens({ clientId: 'test-native', dpopJkt: key.thumbprint });
  expect(
    (
      await call(kit, '/user/profile', {
        headers: await key.headers(kit, { path: '/user/profile', token: access_token }),
      })
    ).status,
  ).toBe(200);
});

test("a key that is remembered from a good proof vouches for no other key's signature", async () => {
  const { access_token } = (await boundLogin(shop)).body;
  expect((await read('/user/profile', access_token)).status).toBe(200);
  expect(await read('/user/profile', access_token, other, { header: { jwk: key.jwk } })).toMatchObject({
    status: 401,
    body: { error: 'invalid_dpop_proof' },
  });
});
