import { describe, expect, test } from 'vitest';
import { startKit } from '../support/kit.js';
import { seedOfAllKinds, spa, tool } from '../support/people/clients.js';
import {
  authorize,
  authorizePath,
  codeFor,
  exchange,
  logIn,
  logInDevice,
  logInWithPkce,
  pkce,
  post,
  profile,
  refresh,
  refusal,
  rememberedVisitor,
  shop,
  token,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedOfAllKinds() });
const RFC_6750_TOKEN = /^[\w.~+/-]+=*$/;

describe.each([
  ['browser', spa],
  ['native', tool],
])('a %s client', (_type, client) => {
  test('logs in with no secret, and gets tokens of standard characters that rotate and can be revoked', async () => {
    const first = await logInWithPkce(provider, {}, { client });
    for (const text of [first.access_token, first.refresh_token]) expect(text).toMatch(RFC_6750_TOKEN);
    const second = (await refresh(provider, first.refresh_token, {}, client)).body;
    expect((await profile(provider, second.access_token)).status).toBe(200);
    await post(provider, '/auth/o2/revoke', { client_id: client.client_id, token: second.refresh_token });
    expect((await profile(provider, second.access_token)).status).toBe(400);
  });

  test('loses its login when a rotated token comes again', async () => {
    const first = await logInWithPkce(provider, {}, { client });
    const second = (await refresh(provider, first.refresh_token, {}, client)).body;
    provider.advance(61);
    for (const { refresh_token } of [first, second])
      expect(await refresh(provider, refresh_token, {}, client)).toMatchObject(refusal(400, 'invalid_grant'));
  });

  test.each([
    [{}, 'invalid_request'],
    [{ code_challenge: 'a'.repeat(43), code_challenge_method: 'plain' }, 'invalid_request'],
    [{ response_type: 'token' }, 'unauthorized_client'],
  ])('is refused %j', async (params, error) => {
    expect((await authorize(provider, params, { client })).answer.error).toBe(error);
  });

  test('gets no token of its own, and is told that it has no secret', async () => {
    const values = { client_id: client.client_id, grant_type: 'client_credentials', scope: 'messaging:push' };
    expect(await token(provider, values)).toMatchObject(refusal(400, 'unauthorized_client'));
    expect((await token(provider, { ...values, client_secret: 'any' })).body.error_description).toContain(
      'has no secret',
    );
  });
});

test('a native client may also log in with a code pair, and a browser client may not', async () => {
  expect((await logInDevice(provider, { client_id: tool.client_id })).access_token).toMatch(RFC_6750_TOKEN);
  const pair = await post(provider, '/auth/o2/create/codepair', { client_id: spa.client_id, scope: 'profile' });
  expect(pair).toMatchObject(refusal(400, 'unauthorized_client', /native/));
});

test.each([
  ['http://localhost:1/cb', true],
  ['http://localhost/cb', true],
  ['http://127.0.0.1:8000', true],
  ['http://127.0.0.1:8000/', true],
  ['tool://back', true],
  ['http://localhost:65536/cb', false],
  ['http://localhost:8000/cb/', false],
  ['http://127.0.0.1:8000/cb', false],
  ['http://localhost.example.test/cb', false],
  ['http://localhost:80@example.test/cb', false],
  ['https://localhost:8000/cb', false],
])("a native client's return URL %s is taken: %s", async (redirect_uri, isTaken) => {
  const page = await new Visitor(provider).open(authorizePath(pkce().challenge, { ...tool, redirect_uri }));
  expect(page.status).toBe(isTaken ? 200 : 400);
});

test('a silent login works for a browser client, and never for a port that any program could open', async () => {
  const visitor = await rememberedVisitor(provider);
  const silently = async (client) =>
    (await visitor.open(authorizePath({ scope: 'openid', prompt: 'none', ...pkce().challenge }, client))).answer;
  await logIn(provider, { scope: 'openid' }, { visitor });
  expect(await silently(spa)).toHaveProperty('code');
  expect((await silently(tool)).error).toBe('interaction_required');
});

test('the error about a missing secret names these kinds', async () => {
  const { client_secret, ...client } = shop;
  for (const { body } of [
    await exchange(provider, await codeFor(provider), {}, client),
    await post(provider, '/auth/o2/revoke', { ...client, token: 'any' }),
  ])
    expect(body.error_description).toMatch(/type browser.*or native/);
});

test('the test kit has one of each, and its controls keep to their rules', async () => {
  const kit = await startKit();
  const { verifier, challenge } = pkce();
  const client = { client_id: 'test-native', redirect_uri: 'http://localhost:18000' };
  const code = new URL(await kit.signIn(authorizePath(challenge, client))).searchParams.get('code');
  expect((await exchange(kit, code, { code_verifier: verifier }, client)).body.refresh_token).toMatch(RFC_6750_TOKEN);
  expect((await kit.issueTokens({ clientId: 'test-browser' })).access_token).toMatch(RFC_6750_TOKEN);
});
