import { createRemoteJWKSet, jwtVerify } from 'jose';
import { describe, expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import {
  android,
  authorize,
  authorizePath,
  call,
  codeFor,
  exchange,
  ios,
  logInWithPkce,
  pat,
  pkce,
  profile,
  refresh,
  refusal,
  rememberedVisitor,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { exampleSeed, seedWith, sharedProvider, startProvider } from '../support/provider.js';

const [SIGNATURE] = exampleSeed().companies[0].applications[0].clients[2].signatures;
const EXTRA_URLS = ['https://shop.example.test/app', 'test.example.shop:/callback'];
const provider = sharedProvider({
  seed: seedWith(({ shop }) => {
    Object.assign(shop.clients[2], { returnUrls: EXTRA_URLS, appStoreId: 'B00EXAMPLE' });
  }),
});
const { challenge, verifier } = pkce();
const open = (params, client = android) =>
  new Visitor(provider).open(authorizePath({ ...challenge, ...params }, client));

test.each([
  [android, 'amzn://test.example.shop?code='],
  [ios, 'amzn-test.example.shop://?methodName=signin&code='],
  ...EXTRA_URLS.map((redirect_uri) => [{ ...android, redirect_uri }, `${redirect_uri}?code=`]),
])('%j logs in with PKCE and no secret, and refreshes', async (client, start) => {
  expect((await open({}, client)).field('remember').hasAttribute('checked')).toBe(true);
  const page = await authorize(provider, challenge, { client });
  expect(page.location.startsWith(start)).toBe(true);
  expect(await exchange(provider, page.answer.code, {}, client)).toMatchObject(
    refusal(400, 'invalid_grant', /code_verifier/),
  );
  const { refresh_token } = (await exchange(provider, page.answer.code, { code_verifier: verifier }, client)).body;
  expect(
    (await profile(provider, (await refresh(provider, refresh_token, {}, client)).body.access_token)).body.email,
  ).toBe(pat.email);
});

test.each([
  [{ code_challenge: undefined, code_challenge_method: undefined }, 'invalid_request'],
  [{ response_type: 'token' }, 'unauthorized_client'],
])('%j is refused', async (params, error) => {
  expect((await open(params)).answer.error).toBe(error);
});

test.each(['amzn://test.example.other', ios.redirect_uri, 'amzn://test.example.shop/x'])(
  '%s is not its return URI',
  async (redirect_uri) => {
    expect((await open({ redirect_uri })).status).toBe(400);
  },
);

test('prompt=none never answers to a custom scheme, but does to a claimed link', async () => {
  const visitor = await rememberedVisitor(provider);
  const silently = (redirect_uri) =>
    visitor.open(authorizePath({ ...challenge, prompt: 'none', scope: 'profile:user_id', redirect_uri }, android));
  expect((await silently(android.redirect_uri)).answer.error).toBe('interaction_required');
  expect((await silently(EXTRA_URLS[0])).answer).toHaveProperty('code');
});

describe('appIdentifier', () => {
  const identify = (app, ...signatures) => ({
    appIdentifier: btoa(JSON.stringify({ package: app, 'SHA-256': signatures })),
  });

  test.each([SIGNATURE, SIGNATURE.toLowerCase().replaceAll(':', '')])('agrees with %s', async (signature) => {
    expect((await open(identify('test.example.shop', signature))).title).toBe('Sign in');
  });

  test.each([
    [identify('test.example.other', SIGNATURE), android, 'unauthorized_client', 'package'],
    [identify('test.example.shop', 'ab'.repeat(32)), android, 'unauthorized_client', 'signatures'],
    [identify('test.example.shop'), android, 'unauthorized_client', 'signatures'],
    [identify('test.example.other'), ios, 'unauthorized_client', 'package'],
    [{ appIdentifier: btoa('null') }, android, 'invalid_request', 'base64'],
  ])('case %# is refused, at both endpoints', async (params, client, error, cause) => {
    expect((await open(params, client)).answer).toMatchObject({
      error,
      error_description: expect.stringContaining(cause),
    });
    const code = await codeFor(provider, challenge, { client });
    expect(await exchange(provider, code, { code_verifier: verifier, ...params }, client)).toMatchObject(
      refusal(400, error),
    );
  });
});

test('a signature is registered in any printed form, and SHA-1 is named as a mistake', async () => {
  const withSignatures = (...signatures) => ({
    seed: seedWith(({ shop }) => Object.assign(shop.clients[2], { signatures })),
  });
  const own = await startProvider(
    withSignatures(SIGNATURE.toLowerCase(), SIGNATURE.replaceAll(':', ''), ` SHA256: ${SIGNATURE}\n`),
  );
  const [{ settings }] = await own.sql("select settings from clients where id = 'shop-android'");
  expect(JSON.parse(settings).signatures).toEqual([SIGNATURE]);
  await expect(own.restart(withSignatures(SIGNATURE.slice(0, 59)))).rejects.toThrow(/signatures\[0\].*SHA-1/);
});

describe('relyingPartyLogout', () => {
  const logOut = (values) =>
    call(provider, '/auth/relyingPartyLogout', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ token_type: 'bearer', ...values }),
    });

  test.each(['access_token', 'refresh_token'])('with an old %s ends that grant, and no other', async (kind) => {
    const [phone, tablet] = [
      await logInWithPkce(provider, {}, { client: android }),
      await logInWithPkce(provider, {}, { client: android }),
    ];
    provider.advance(7200);
    for (let time = 0; time < 2; time++) expect((await logOut({ token: phone[kind] })).status).toBe(200);
    expect(await refresh(provider, phone.refresh_token, {}, android)).toMatchObject(refusal(400, 'invalid_grant'));
    expect((await refresh(provider, tablet.refresh_token, {}, android)).status).toBe(200);
  });

  test.each([
    [{}, 'invalid_request'],
    [{ token: 'x', token_type: 'mac' }, 'invalid_request'],
    [{ token: 'Atza|x' }, 'invalid_token'],
  ])('refuses %j', async (values, error) => {
    expect(await logOut(values)).toMatchObject(refusal(400, error));
  });
});

describe('API keys', () => {
  const printKey = (clientId, data) =>
    runFoyer([
      'apps',
      'api-key',
      clientId,
      ...(data ? ['--data', data] : provider.flags),
      '--public-url',
      provider.url,
    ]);

  test.each([
    ['shop-android', { packageName: 'test.example.shop', signatures: [SIGNATURE], appStoreId: 'B00EXAMPLE' }],
    ['shop-ios', { bundleId: 'test.example.shop' }],
  ])("%s has one that the server's public key verifies", async (clientId, claims) => {
    const { stdout } = await printKey(clientId);
    const keys = createRemoteJWKSet(new URL(`${provider.url}/.well-known/jwks.json`));
    expect((await jwtVerify(stdout.trim(), keys, { issuer: provider.url })).payload).toMatchObject({
      clientId,
      ...claims,
    });
    expect(JSON.stringify(await provider.dump())).not.toContain('PRIVATE KEY');
  });

  test.each([
    ['shop-web', undefined, /Only Android and iOS/],
    ['nobody', undefined, /No client has the id/],
    ['shop-ios', 'no-such-folder', /There is no database/],
  ])('%s in %s gets a clear refusal', async (clientId, data, message) => {
    expect(await printKey(clientId, data)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });
});
