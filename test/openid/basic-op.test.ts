// One test for each check in the OpenID Foundation's Basic OP plan, under the plan's own names.
import { UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import {
  authorizePath,
  bearer,
  blog,
  call,
  form,
  logIn,
  pat,
  pkce,
  post,
  refresh,
  refusal,
  shop,
} from '../support/people/flows.js';
import { openIdLogin, userinfo, verifyIdToken } from '../support/people/openid.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider();
const login = (params, options, values) => openIdLogin(provider, params, options, values);
const open = (params, visitor = new Visitor(provider)) =>
  visitor.open(authorizePath({ scope: 'openid', state: 's', ...params }));
const seconds = () => Math.floor(provider.now / 1000);
const emailClaims = { email: pat.email, email_verified: true };

/** Logs in twice in one browser, with some seconds between. */
async function twice(pause, params) {
  const visitor = new Visitor(provider);
  const first = await login({}, { visitor });
  provider.advance(pause);
  const second = { ...params, ...(params.id_token_hint && { id_token_hint: first.tokens.id_token }) };
  const page = await open(second, visitor);
  return { first: first.claims, page, second: (await login(second, { visitor })).claims };
}

test('server: state, nonce and every required claim come back', async () => {
  const { answer, claims, tokens } = await login({ state: 's', nonce: 'n & é' });
  expect(answer.state).toBe('s');
  const { sub } = (await userinfo(provider, tokens.access_token)).body;
  expect(claims).toEqual({
    sid: expect.any(String),
    iss: provider.url,
    aud: 'shop-web',
    sub,
    nonce: 'n & é',
    iat: seconds(),
    exp: seconds() + 3600,
    auth_time: seconds(),
    amr: ['pwd'],
  });
});

test('response-type-missing', async () => {
  expect((await open({ response_type: undefined })).answer).toMatchObject({ error: 'invalid_request', state: 's' });
});

test('idtoken-signature: RS256, with a key id', async () => {
  expect((await login()).header).toMatchObject({ alg: 'RS256', kid: expect.any(String) });
});

test('idtoken-unsigned: not offered', async () => {
  expect(
    (await call(provider, '/.well-known/openid-configuration')).body.id_token_signing_alg_values_supported,
  ).toEqual(['RS256']);
});

test.each([
  ['userinfo-get', (token) => bearer(token)],
  ['userinfo-post-header', (token) => ({ method: 'POST', ...bearer(token) })],
  ['userinfo-post-body', (access_token) => ({ method: 'POST', body: form({ access_token }) })],
])('%s', async (_name, request) => {
  const { tokens, claims } = await login();
  expect((await call(provider, '/auth/o2/userinfo', request(tokens.access_token))).body).toEqual({ sub: claims.sub });
});

test('ensure-request-without-nonce-succeeds-for-code-flow', async () => {
  expect((await login()).claims).not.toHaveProperty('nonce');
});

const username = expect.stringMatching(/^pat-/);
const profileClaims = { name: 'Pat Example', preferred_username: username, nickname: username, ...emailClaims };

test.each([
  ['scope-profile', 'openid profile', 'openid profile', profileClaims],
  ['scope-email', 'openid email', 'openid email', emailClaims],
  ['scope-address', 'openid address', 'openid', {}],
  ['scope-phone', 'openid phone', 'openid', {}],
  ['scope-all', 'openid profile email address phone', 'openid profile email', profileClaims],
  ['ensure-other-scope-order-succeeds', 'email openid', 'email openid', emailClaims],
])('%s', async (_name, scope, granted, expected) => {
  const { tokens, claims } = await login({ scope });
  expect([tokens.scope, (await userinfo(provider, tokens.access_token)).body]).toEqual([
    granted,
    { sub: claims.sub, ...expected },
  ]);
});

test.each([
  ['display-page', { display: 'page' }],
  ['display-popup', { display: 'popup' }],
  ['ensure-request-with-unknown-parameter-succeeds', { extra: 'foobar' }],
  ['ui-locales', { ui_locales: 'se' }],
  ['claims-locales', { claims_locales: 'se' }],
  ['ensure-request-with-acr-values-succeeds', { acr_values: '1 2' }],
  ['claims-essential', { claims: '{"userinfo":{"name":{"essential":true}}}' }],
])('%s: the login succeeds, and releases nothing more', async (_name, params) => {
  const { tokens, claims } = await login(params);
  expect((await userinfo(provider, tokens.access_token)).body).toEqual({ sub: claims.sub });
});

test.each([
  ['prompt-login', { prompt: 'login' }],
  ['max-age-1', { max_age: '1' }],
])('%s: the user signs in again', async (_name, params) => {
  const { first, page, second } = await twice(2, params);
  expect([page.title, second.auth_time]).toEqual(['Sign in', first.auth_time + 2]);
});

test.each([
  ['prompt-none-logged-in', { prompt: 'none' }],
  ['max-age-10000', { max_age: '10000' }],
  ['id-token-hint', { prompt: 'none', id_token_hint: true }],
])('%s: the first sign-in serves', async (_name, params) => {
  const { first, page, second } = await twice(2, params);
  expect(page.status).toBe(params.prompt ? 302 : 200);
  expect([second.sub, second.auth_time]).toEqual([first.sub, first.auth_time]);
});

test('prompt-none-not-logged-in', async () => {
  expect((await open({ prompt: 'none' })).answer).toMatchObject({ error: 'login_required', state: 's' });
});

test('login-hint', async () => {
  expect((await open({ login_hint: pat.email })).field('email').getAttribute('value')).toBe(pat.email);
});

test.each([
  ['codereuse', 0, 200],
  ['codereuse-30seconds', 30, 401],
])('%s', async (_name, pause, status) => {
  const { tokens, exchange } = await login();
  provider.advance(pause);
  expect(await exchange()).toMatchObject(refusal(400, 'invalid_grant'));
  expect((await userinfo(provider, tokens.access_token)).status).toBe(status);
});

test('ensure-registered-redirect-uri', async () => {
  expect(await open({ redirect_uri: `${shop.redirect_uri}/other` })).toMatchObject({
    status: 400,
    location: undefined,
  });
});

test('ensure-post-request-succeeds', async () => {
  const body = new URL(authorizePath({ scope: 'openid', state: 'a+b', nonce: 'n' }), provider.url).searchParams;
  const signIn = await new Visitor(provider).open('/ap/oa', {
    method: 'POST',
    body,
    headers: { origin: 'https://shop.example.test' },
  });
  expect(await login(signIn.url)).toMatchObject({ answer: { state: 'a+b' }, claims: { nonce: 'n' } });
});

test('server-client-secret-post', async () => {
  expect((await verifyIdToken(provider, (await logIn(provider, { scope: 'openid' })).id_token)).payload.aud).toBe(
    'shop-web',
  );
});

const requestObject = new UnsecuredJWT({ redirect_uri: shop.redirect_uri, state: 'inside' }).encode();

test.each([
  ['request-uri-unsigned', { request_uri: 'urn:example:request' }, 'request_uri_not_supported'],
  ['unsigned-request-object', { request: requestObject }, 'request_not_supported'],
])('%s: rejected as unsupported', async (_name, params, error) => {
  expect((await open(params)).answer.error).toBe(error);
});

test('ensure-request-object-with-redirect-uri', async () => {
  expect(await open({ request: requestObject, redirect_uri: 'https://other.test/cb' })).toMatchObject({
    status: 400,
    location: undefined,
  });
});

test('refresh-token: a new ID token for the same sign-in, and for this client alone', async () => {
  const { tokens, claims } = await login({ scope: 'openid offline_access', nonce: 'n' });
  provider.advance(100);
  const refreshed = (await refresh(provider, tokens.refresh_token)).body;
  const { nonce: _nonce, ...lasting } = claims;
  expect((await verifyIdToken(provider, refreshed.id_token)).payload).toEqual({
    ...lasting,
    iat: claims.iat + 100,
    exp: claims.exp + 100,
  });
  expect(
    await post(provider, '/auth/o2/token', {
      grant_type: 'refresh_token',
      refresh_token: tokens.refresh_token,
      ...blog,
    }),
  ).toMatchObject(refusal(400, 'invalid_grant'));
});

test('ensure-request-with-valid-pkce-succeeds', async () => {
  const { challenge, verifier } = pkce();
  expect((await login(challenge, {}, { code_verifier: verifier })).claims).toHaveProperty('sub');
});
