import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import * as openid from 'openid-client';
import { describe, expect, test } from 'vitest';
import { succeed } from '../support/operator.js';
import { startWithWeb } from '../support/people/clients.js';
import { authorize, post, refusal, shop, token } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
import { startLoopbackServer } from '../support/servers/loopback-server.js';

async function newKey(alg, kid) {
  const { publicKey, privateKey } = await generateKeyPair(alg, { extractable: true });
  return { alg, kid, privateKey, jwk: { ...(await exportJWK(publicKey)), kid } };
}
const [first, second, rsa, ed] = await Promise.all([
  newKey('ES256', 'one'),
  newKey('ES256', 'two'),
  newKey('RS256'),
  newKey('EdDSA', 'ed'),
]);
const withKeys = (...keys) => ({ secret: undefined, jwks: { keys: keys.map(({ jwk }) => jwk) } });

async function assertion(provider, claims = {}, { alg, kid, privateKey } = first) {
  const usual = {
    iss: 'shop-web',
    sub: 'shop-web',
    aud: provider.url,
    jti: randomUUID(),
    exp: Math.floor(provider.now / 1000) + 60,
  };
  return {
    client_assertion_type: 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer',
    client_assertion: await new SignJWT({ ...usual, ...claims }).setProtectedHeader({ alg, kid }).sign(privateKey),
  };
}
const ask = (provider, values) =>
  token(provider, { grant_type: 'client_credentials', scope: 'messaging:push', ...values });
const statusWith = async (provider, key) => (await ask(provider, await assertion(provider, {}, key))).status;

test('openid-client logs in with a pushed request, refreshes, introspects and revokes', async () => {
  const provider = await startWithWeb({ ...withKeys(first), requirePushedRequests: true });
  const authentication = openid.PrivateKeyJwt({ key: first.privateKey, kid: first.kid });
  const config = await openid.discovery(new URL(provider.url), 'shop-web', {}, authentication, {
    execute: [openid.allowInsecureRequests],
  });
  const url = await openid.buildAuthorizationUrlWithPAR(config, {
    redirect_uri: shop.redirect_uri,
    scope: 'openid',
    state: 'kept',
  });
  const { location } = await authorize(provider, url.href);
  const tokens = await openid.authorizationCodeGrant(config, new URL(location), { expectedState: 'kept' });
  const { access_token } = await openid.refreshTokenGrant(config, tokens.refresh_token);
  expect((await openid.tokenIntrospection(config, access_token)).active).toBe(true);
  await openid.tokenRevocation(config, access_token);
  expect((await openid.tokenIntrospection(config, access_token)).active).toBe(false);
});

test('each kind of key works, with a key id or without, and for the audiences that clients use', async () => {
  const provider = await startWithWeb(withKeys(first, second, rsa, ed));
  for (const key of [first, { ...second, kid: undefined }, rsa, ed]) expect(await statusWith(provider, key)).toBe(200);
  for (const aud of [`${provider.url}/auth/o2/token`, [provider.url], `${provider.url}/`])
    expect((await ask(provider, await assertion(provider, { aud }))).status).toBe(200);
});

test('a wrong assertion is refused, with its cause', async () => {
  const provider = await startWithWeb(withKeys(first));
  const now = Math.floor(provider.now / 1000);
  const good = await assertion(provider);
  const unsigned = `${Buffer.from('{"alg":"none"}').toString('base64url')}.${good.client_assertion.split('.')[1]}.`;
  const cases = [
    [await assertion(provider, {}, { ...second, kid: 'one' }), /No key of this client/],
    [
      await assertion(provider, {}, { alg: 'HS256', privateKey: Buffer.from(JSON.stringify(first.jwk)) }),
      /No key of this client/,
    ],
    [{ ...good, client_assertion: unsigned }, /No key of this client/],
    [{ ...good, client_assertion: 'not a JWT' }, /signed JWT/],
    [{ ...good, client_assertion_type: 'saml' }, /client_assertion_type/],
    [{ ...good, client_id: 'blog-web' }, /not the sub/],
    [await assertion(provider, { sub: 'blog-web', iss: 'blog-web' }), /no client with jwks/],
    [await assertion(provider, { sub: 'a\0b' }), /no client with jwks/],
    [await assertion(provider, { iss: 'blog-web' }), /iss/],
    [await assertion(provider, { aud: `${provider.url}.example.test` }), /aud/],
    [await assertion(provider, { aud: [provider.url, 'https://other.example.test'] }), /aud/],
    [await assertion(provider, { aud: [] }), /aud/],
    [await assertion(provider, { exp: now - 61 }), /expired/],
    [await assertion(provider, { exp: now + 7200 }), /an hour ahead/],
    [await assertion(provider, { exp: undefined }), /exp/],
    [await assertion(provider, { jti: undefined }), /jti/],
    [{ client_id: 'shop-web' }, /must use private_key_jwt/],
    [{ client_id: 'shop-web', client_secret: 'guess' }, /must use private_key_jwt/],
  ];
  for (const [values, cause] of cases)
    expect(await ask(provider, values)).toMatchObject(refusal(401, 'invalid_client', cause));
  expect(await ask(provider, { ...good, client_secret: 'too' })).toMatchObject(
    refusal(400, 'invalid_request', /not both/),
  );
  expect((await post(provider, '/auth/o2/par', { ...shop, client_secret: undefined })).status).toBe(401);
  await succeed(provider, 'apps', 'suspend', 'shop-web');
  expect(await ask(provider, good)).toMatchObject(refusal(401, 'invalid_client', /suspended/));
});

test('an assertion works once across nodes, for as long as it could be taken', async () => {
  const provider = await startWithWeb(withKeys(first));
  const other = await startProvider({
    data: provider.data,
    databaseUrl: provider.databaseUrl,
    seed: null,
    publicUrl: provider.url,
  });
  const values = await assertion(provider);
  const answers = await Promise.all([provider, other, provider].map((node) => ask(node, values)));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 401, 401]);
  provider.advance(118);
  await provider.server.background.sweep.run();
  expect(await ask(provider, values)).toMatchObject(refusal(401, 'invalid_client', /already used/));
});

test('a secret works beside the keys, until they are required', async () => {
  const settings = { jwks: JSON.stringify(first.jwk) };
  expect((await ask(await startWithWeb(settings), shop)).status).toBe(200);
  expect(await ask(await startWithWeb({ ...settings, requirePrivateKeyJwt: true }), shop)).toMatchObject(
    refusal(401, 'invalid_client', /private_key_jwt/),
  );
});

test.each([
  [{ jwks: { keys: [await exportJWK(first.privateKey)] } }, /jwks: This holds a private/],
  [{ jwks: { keys: [{ kty: 'oct', k: 'c2VjcmV0' }] } }, /jwks: This holds a private/],
  [
    { jwks: generateKeyPairSync('rsa', { modulusLength: 1024 }).publicKey.export({ format: 'jwk' }) },
    /jwks: .*2048 bits/,
  ],
  [{ jwks: { keys: [null] } }, /jwks: Paste/],
  [{ jwks: first.jwk, jwksUrl: 'https://shop.example.test/keys' }, /jwksUrl: Give this or jwks/],
  [{ secret: undefined }, /secret: This is missing.*browser or native/],
  [{ requirePrivateKeyJwt: true }, /requirePrivateKeyJwt: This needs jwks/],
])('a seed with unfit keys is refused: %#', async (settings, message) => {
  await expect(startWithWeb(settings)).rejects.toThrow(message);
});

describe('keys at a URL', () => {
  async function publish(options) {
    const host = { keys: [first], status: 200, calls: 0 };
    const jwksUrl = await startLoopbackServer((_request, response) => {
      host.calls++;
      response.writeHead(host.status, { location: '/' }).end(JSON.stringify(withKeys(...host.keys).jwks));
    });
    return { host, provider: await startWithWeb({ secret: undefined, jwksUrl }, options) };
  }

  test('are fetched once, again for a new key id but not for a flood, and a removed one stops in five minutes', async () => {
    const { host, provider } = await publish();
    expect([await Promise.all([statusWith(provider), statusWith(provider)]), host.calls]).toEqual([[200, 200], 1]);
    host.keys = [first, second];
    expect(await statusWith(provider, second)).toBe(200);
    for (const kid of ['a', 'b', 'c']) expect(await statusWith(provider, { ...first, kid })).toBe(401);
    expect(host.calls).toBe(2);
    host.keys = [second];
    provider.advance(300);
    expect([await statusWith(provider), await statusWith(provider, second)]).toEqual([401, 200]);
  });

  test('serve for an hour while their host fails, and then the fault is a passing one', async () => {
    const { host, provider } = await publish();
    await statusWith(provider);
    host.status = 302;
    provider.advance(3599);
    expect([await statusWith(provider), host.calls]).toEqual([200, 2]);
    provider.advance(1);
    expect(await ask(provider, await assertion(provider))).toMatchObject(
      refusal(503, 'temporarily_unavailable', /jwksUrl.*302/),
    );
    host.status = 200;
    provider.advance(10);
    expect(await statusWith(provider)).toBe(200);
  });

  test('are not fetched from this machine once Foyer is public', async () => {
    const publicUrl = 'https://login.example.test';
    const { host, provider } = await publish({ publicUrl });
    expect((await ask(provider, await assertion(provider, { aud: publicUrl }))).status).toBe(503);
    expect(host.calls).toBe(0);
  });
});
