import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { startTestProvider } from 'foyer-login/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startKit } from '../support/kit.js';
import {
  authorize,
  authorizePath,
  call,
  exchange,
  pat,
  pkce,
  post,
  profile,
  refresh,
  shop,
  token,
  zoe,
} from '../support/people/flows.js';
import { EXAMPLE_SEED, exampleSeed } from '../support/provider.js';

const seed = EXAMPLE_SEED;
const clientId = 'shop-web';
const answerIn = (url) => Object.fromEntries(new URL(url).searchParams);

test('signIn lands where a browser would, and its code, consent and denial are real', async () => {
  const provider = await startKit({ seed: exampleSeed() });
  const signIn = async (params, options) =>
    answerIn(await provider.signIn(provider.url + authorizePath(params), options));
  expect((await signIn({ prompt: 'none' })).error).toBe('consent_required');
  expect(await signIn({ state: 'a b' }, { decision: 'deny' })).toMatchObject({ error: 'access_denied', state: 'a b' });
  expect((await signIn({ scope: 'nonsense' })).error).toBe('invalid_scope');

  const optional = { scope: 'profile postal_code', scope_data: '{"postal_code":{"essential":false}}' };
  const { code } = await signIn(optional, { email: ` ${zoe.email.toUpperCase()}`, untick: ['postal_code'] });
  const { body } = await exchange(provider, code);
  expect([body.scope, (await profile(provider, body.access_token)).body.email]).toEqual(['profile', zoe.email]);
  expect((await authorize(provider, {}, { user: zoe })).answer).toHaveProperty('code');
});

test('with no seed, each kind of client can log the ready user in', async () => {
  const provider = await startKit();
  expect(provider.clients.map(({ type }) => type)).toEqual(['web', 'device', 'android', 'ios', 'browser', 'native']);
  const { verifier, challenge } = pkce();
  for (const { id: client_id, secret, returnUrls } of provider.clients) {
    for (const redirect_uri of returnUrls.map((url) => url.replace('127.0.0.1', '127.0.0.1:8123'))) {
      const query = new URLSearchParams({
        client_id,
        redirect_uri,
        scope: 'profile',
        response_type: 'code',
        ...challenge,
      });
      const { code } = answerIn(await provider.signIn(`${provider.endpoints.authorize}?${query}`));
      const form = {
        grant_type: 'authorization_code',
        code,
        client_id,
        redirect_uri,
        code_verifier: verifier,
        client_secret: secret ?? '',
      };
      expect((await profile(provider, (await token(provider, form)).body.access_token)).body.name).toBe(
        provider.users[0].name,
      );
    }
  }
  const { device_code, user_code } = (
    await post(provider, '/auth/o2/create/codepair', { client_id: 'test-device', scope: 'profile' })
  ).body;
  await provider.denyDevice(user_code.toLowerCase());
  expect((await token(provider, { grant_type: 'device_code', device_code, user_code })).body.error).toBe(
    'access_denied',
  );
  await expect(provider.approveDevice(user_code)).rejects.toThrow('already decided');
});

test('providers side by side share no clock, fault or token', async () => {
  const [one, other] = await Promise.all([startKit({ seed }), startKit({ seed })]);
  const [first, second] = [await one.issueTokens({ clientId }), await other.issueTokens({ clientId })];
  await one.clock.advance(3601);
  await one.failNext('token', { status: 500 });
  expect((await profile(one, first.access_token)).body.error).toBe('invalid_token');
  expect((await profile(other, second.access_token)).status).toBe(200);
  expect((await refresh(other, first.refresh_token)).body.error).toBe('invalid_grant');
});

test('faults come in order and only at their endpoint, and every request is on record', async () => {
  const provider = await startKit({ seed });
  const { access_token, refresh_token } = await provider.issueTokens({ clientId, email: pat.email });
  await provider.failNext('token', { status: 503, times: 2, retryAfter: 7 });
  await provider.failNext('TOKEN', { error: 'invalid_grant', delayMs: 1 });
  await provider.failNext('token', { drop: true });
  await provider.failNext('token', { delayMs: 1 });
  expect((await profile(provider, access_token)).status).toBe(200);
  const again = () => refresh(provider, refresh_token);
  expect((await again()).headers.get('retry-after')).toBe('7');
  expect([(await again()).body.error, (await again()).body.error]).toEqual([
    'temporarily_unavailable',
    'invalid_grant',
  ]);
  await expect(again()).rejects.toThrow('fetch failed');
  await again();
  await call(provider, '/auth/o2/tokens?a=1');

  const requests = await provider.requests();
  expect(requests.map(({ status }) => status)).toEqual([200, 503, 503, 400, null, 200, 404]);
  expect(requests[4]).toMatchObject({ endpoint: 'token', method: 'POST', params: { refresh_token } });
  expect(requests[6]).toMatchObject({ endpoint: null, path: '/auth/o2/tokens', params: { a: '1' } });
});

test('an error at authorize goes back to the app, with or without a browser', async () => {
  const provider = await startKit({ seed });
  await provider.failNext('authorize', { error: 'server_error', times: 2 });
  const url = provider.url + authorizePath();
  expect(answerIn((await fetch(url, { redirect: 'manual' })).headers.get('location')).error).toBe('server_error');
  expect(answerIn(await provider.signIn(url)).error).toBe('server_error');
  await provider.failNext('authorize', { status: 503, times: 2 });
  await expect(provider.signIn(url)).rejects.toThrow('needs a browser');
  expect((await fetch(url)).status).toBe(503);
});

test('a planned refusal of a token looks like the real one', async () => {
  const provider = await startKit();
  await provider.failNext('userInfo', { error: 'invalid_token' });
  await provider.failNext('profile', { status: 403 });
  const { status, headers } = await fetch(provider.endpoints.userInfo);
  expect([status, headers.get('www-authenticate')]).toEqual([401, 'Bearer error="invalid_token"']);
  expect((await profile(provider, 'any')).body.error).toBe('insufficient_scope');
});

test('it closes under fake timers, with a request under way', async () => {
  const provider = await startKit();
  const sending = request(provider.endpoints.token, { method: 'POST', agent: new Agent({ keepAlive: true }) });
  sending.write('a');
  await expect.poll(() => provider.requests()).toHaveLength(1);
  vi.useFakeTimers({ toFake: ['setTimeout', 'setInterval'] });
  onTestFinished(() => vi.useRealTimers());
  const closed = provider.close();
  const [answer] = await once(sending.end(), 'response');
  await closed;
  expect(answer.statusCode).toBe(400);
});

test('reset forgets all but the seed, and keeps user ids and ID token keys', async () => {
  const provider = await startKit({ seed });
  const lasting = async ({ access_token }) => [
    (await profile(provider, access_token)).body.user_id,
    (await call(provider, '/.well-known/jwks.json')).body,
  ];
  const tokens = await provider.issueTokens({ clientId, scope: ['openid', 'profile'] });
  const before = await lasting(tokens);
  const { body } = await token(provider, { grant_type: 'client_credentials', scope: 'messaging:push', ...shop });
  await provider.clock.advance(100_000);
  await provider.failNext('token', { status: 500 });
  await Promise.all([provider.reset(), provider.reset()]);

  expect(await provider.requests()).toEqual([]);
  expect(await provider.clock.now()).toBeLessThanOrEqual(Date.now());
  expect((await refresh(provider, tokens.refresh_token)).body.error).toBe('invalid_grant');
  expect((await post(provider, '/auth/o2/introspect', { ...shop, token: body.access_token })).body.active).toBe(false);
  expect(await lasting(await provider.issueTokens({ clientId }))).toEqual(before);
});

test('close ends a request that a delay holds, and later calls say that it is closed', async () => {
  const provider = await startKit();
  await provider.failNext('profile', { delayMs: 600_000 });
  const held = fetch(provider.endpoints.profile).catch((error) => error.message);
  await expect.poll(() => provider.requests()).toHaveLength(1);
  await provider.close();
  expect(await held).toBe('fetch failed');
  await expect(provider.reset()).rejects.toThrow('is closed');
});

test('a mistake in a test is named', async () => {
  const provider = await startKit({ seed });
  const url = provider.url + authorizePath();
  for (const [mistake, message] of [
    [() => provider.signIn(`https://elsewhere.test${authorizePath()}`), 'Point the app at this provider'],
    [
      () => provider.signIn(provider.url + authorizePath({ redirect_uri: 'https://x.test/' })),
      'unregistered return url',
    ],
    [() => provider.signIn(url, { email: 'nobody@example.test' }), 'No user has the address'],
    [() => provider.signIn(url, { untick: ['profile'] }), 'cannot be unticked'],
    [() => provider.issueTokens({ clientId: 'none' }), 'No client has the id'],
    [() => provider.issueTokens({ clientId, scope: 'nonsense' }), 'nonsense'],
    [() => provider.removeApp({ clientId }), 'is not connected'],
    [() => provider.approveDevice('BCDFGH'), 'is unknown'],
    [() => provider.clock.advance(-1), 'seconds'],
    [() => provider.failNext('tokens', { status: 500 }), 'codePair'],
    [() => provider.failNext('token', { delay: 5 }), 'delayMs'],
    [() => startTestProvider({ data: 'folder' }), 'no option "data"'],
    [() => startTestProvider({ seed: { users: [{ email: 'nonsense' }] } }), 'users[0].email'],
  ])
    await expect(mistake()).rejects.toThrow(message);
});
