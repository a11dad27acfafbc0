import { createHash, randomUUID } from 'node:crypto';
import express from 'express';
import Fastify from 'fastify';
import { protectApi } from 'foyer-login/api';
import { calculateJwkThumbprint, exportJWK, generateKeyPair, SignJWT } from 'jose';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { spendInMemory } from '../../src/api/dpop.js';
import { sharedKit } from '../support/kit.js';
import { pat, token } from '../support/people/flows.js';
import { startLoopbackServer } from '../support/servers/loopback-server.js';

// Only a name: the API is reached on loopback, as it would be behind a proxy.
const ORIGIN = 'https://api.example.test';
const [resource, other] = [`${ORIGIN}/v1`, `${ORIGIN}/v2`];
const METADATA = '/.well-known/oauth-protected-resource/v1';
const credentials = { clientId: 'api', clientSecret: 'api-secret-for-local-use-only' };
const shop = { client_id: 'shop', client_secret: 'shop-secret-for-local-use-only' };

function seedFor(tokenFormat) {
  const scopes = ['read', 'write', 'sync'];
  const application = (name, secret) => ({
    name,
    privacyUrl: 'https://example.test/privacy',
    scopes,
    clients: [{ type: 'web', id: name, secret }],
  });
  const applications = [application('shop', shop.client_secret), application('api', credentials.clientSecret)];
  return {
    users: [{ ...pat, name: 'Pat', accountId: '7' }],
    scopes: scopes.map((name) => ({ name, description: name, subject: name === 'sync' ? 'client' : 'user' })),
    companies: [{ name: 'Company', applications }],
    apis: [resource, other].map((url) => ({ url, name: 'Orders', scopes, tokenFormat, clients: ['api'] })),
  };
}

const frameworks = {
  express(api) {
    const show = (request, response) => response.json(request.caller);
    const routes = express.Router().get('/orders', show).post('/orders', api.express('write'), show);
    return express().use(api.express()).use('/v1', routes);
  },
  async fastify(api) {
    const app = Fastify().addHook('onRequest', api.fastify());
    app.get('/v1/orders', (request) => request.caller);
    app.post('/v1/orders', { onRequest: api.fastify(['write']) }, (request) => request.caller);
    await app.ready();
    return app.routing;
  },
};

const kits = { opaque: await sharedKit(seedFor('opaque')), jwt: await sharedKit(seedFor('jwt')) };

async function start(framework, format, options = {}) {
  const foyer = kits[format];
  const api = protectApi({ issuer: foyer.url, resource, scopes: ['read'], ...credentials, ...options });
  const url = await startLoopbackServer(await frameworks[framework](api));
  const issue = (values) => foyer.issueTokens({ clientId: 'shop', scope: 'read', resource, ...values });
  async function send(authorization, { method = 'GET', dpop } = {}) {
    const headers = { ...(authorization && { authorization }), ...(dpop && { dpop }) };
    const response = await fetch(`${url}/v1/orders?page=2`, { method, headers });
    return {
      status: response.status,
      challenge: response.headers.get('www-authenticate'),
      body: await response.json(),
    };
  }
  return { foyer, url, issue, send, bearer: async (values) => `Bearer ${(await issue(values)).access_token}` };
}

async function proofKey() {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const jwk = await exportJWK(publicKey);
  const sign = (accessToken, claims, typ = 'dpop+jwt') =>
    new SignJWT({
      jti: randomUUID(),
      htm: 'POST',
      htu: `${resource}/orders`,
      iat: Math.floor(Date.now() / 1000),
      ath: createHash('sha256').update(accessToken).digest('base64url'),
      ...claims,
    })
      .setProtectedHeader({ alg: 'ES256', typ, jwk })
      .sign(privateKey);
  return { dpopJkt: await calculateJwkThumbprint(jwk), sign };
}

function advance(seconds) {
  vi.setSystemTime(Date.now() + seconds * 1000);
  onTestFinished(() => vi.useRealTimers());
}

const refused = (status, error) => ({
  status,
  challenge: expect.stringContaining(`error="${error}"`),
  body: { error },
});
const invalid = refused(401, 'invalid_token');
const down = { status: 503, challenge: null, body: { error: 'temporarily_unavailable' } };

describe.each([
  ['express', 'opaque'],
  ['express', 'jwt'],
  ['fastify', 'opaque'],
  ['fastify', 'jwt'],
])('%s with %s tokens', (framework, format) => {
  test('leads a client to Foyer, lets it in, and asks for more where a route needs it', async () => {
    const { foyer, url, send, bearer } = await start(framework, format);
    expect(await send()).toMatchObject({
      status: 401,
      challenge: `Bearer scope="read", resource_metadata="${ORIGIN}${METADATA}"`,
    });
    const metadata = await fetch(url + METADATA);
    expect(metadata.headers.get('access-control-allow-origin')).toBe('*');
    expect(await metadata.json()).toMatchObject({
      resource,
      authorization_servers: [foyer.url],
      scopes_supported: ['read'],
    });
    expect((await fetch(url + METADATA, { method: 'OPTIONS' })).status).toBe(204);

    const reader = await bearer({ scope: 'profile read' });
    const { body } = await send(reader.replace('Bearer', 'bearer '));
    expect(body).toMatchObject({ userId: expect.any(String), clientId: 'shop', scopes: ['profile', 'read'] });
    expect(body.accountId).toBe(format === 'jwt' ? undefined : '7');
    expect(Date.parse(body.expiresAt)).toBe(body.claims.exp * 1000);
    const more = await send(reader, { method: 'POST' });
    expect(more).toMatchObject(refused(403, 'insufficient_scope'));
    expect(more.challenge).toContain('scope="profile read write"');
    expect((await send(await bearer({ scope: 'read write' }), { method: 'POST' })).status).toBe(200);
  });

  test('refuses all but a live access token for this API, and repeats none', async () => {
    const { foyer, issue, send } = await start(framework, format);
    const { access_token, id_token, refresh_token } = await issue({ scope: 'openid read' });
    const elsewhere = [await issue({ resource: other }), await issue({ resource: undefined })];
    const altered = `${access_token.slice(0, -12)}AAAAAAAAAAAA`;
    for (const text of [
      id_token,
      refresh_token,
      altered,
      'x'.repeat(8000),
      'eyJ..',
      'é é',
      ...elsewhere.map((set) => set.access_token),
    ]) {
      const answer = await send(`Bearer ${text}`);
      expect(answer).toMatchObject(invalid);
      expect(JSON.stringify(answer)).not.toContain(text);
    }
    await foyer.clock.advance(3601);
    advance(3601);
    expect(await send(`Bearer ${access_token}`)).toMatchObject(invalid);
  });

  test('takes a bound token only with a fresh proof for this very request', async () => {
    const { url, issue, send } = await start(framework, format);
    const [{ dpopJkt, sign }, stranger] = [await proofKey(), await proofKey()];
    const { access_token: bound } = await issue({ scope: 'read write', dpopJkt });
    const post = async (proof) => send(`DPoP ${bound}`, { method: 'POST', dpop: await proof });
    const proof = await sign(bound);
    expect(await send(`Bearer ${bound}`, { method: 'POST', dpop: proof })).toMatchObject(invalid);
    expect((await post(proof)).status).toBe(200);
    const wrong = [
      { htm: 'GET' },
      { htu: `${url}/v1/orders` },
      { htu: resource },
      { ath: 'x' },
      { iat: 1 },
      { iat: 9e9 },
      { jti: '' },
    ];
    for (const bad of [
      proof,
      undefined,
      stranger.sign(bound),
      sign(bound, {}, 'JWT'),
      ...wrong.map((claims) => sign(bound, claims)),
    ]) {
      const answer = await post(bad);
      expect(answer).toMatchObject(refused(401, 'invalid_dpop_proof'));
      expect(answer.challenge).toMatch(/^DPoP .*algs="ES256/);
    }
    const { access_token: plain } = await issue();
    expect(await send(`DPoP ${plain}`, { method: 'POST', dpop: await sign(plain) })).toMatchObject(invalid);
  });

  test('a client that calls for itself is no user', async () => {
    const { foyer, send } = await start(framework, format, { scopes: 'sync' });
    const { body } = await token(foyer, { grant_type: 'client_credentials', scope: 'sync', resource, ...shop });
    const { body: caller } = await send(`Bearer ${body.access_token}`);
    expect([caller.clientId, caller.userId]).toEqual(['shop', undefined]);
  });

  test('answers 503 while Foyer fails', async () => {
    const { foyer, send, bearer } = await start(framework, format);
    const authorization = await bearer();
    for (const fault of [{ drop: true }, { status: 500 }, { status: 429 }]) {
      await foyer.failNext(format === 'jwt' ? 'jwks' : 'introspect', fault);
      expect(await send(authorization)).toMatchObject(down);
    }
    expect((await send(authorization)).status).toBe(200);
  });
});

test("answers 503 when the API's own secret is refused", async () => {
  const { send, bearer } = await start('express', 'opaque', { clientSecret: 'outdated' });
  const answer = await send(await bearer());
  expect(answer).toMatchObject(down);
  expect(answer.body.error_description).toMatch(/clientSecret/);
});

test.each([
  ['opaque', {}, 401],
  ['jwt', { alwaysIntrospect: true }, 401],
  ['jwt', { clientId: undefined, clientSecret: undefined, resource: 'HTTPS://API.example.test/v1/' }, 200],
])('after a removal, %s tokens with %o get %i', async (format, options, status) => {
  const { foyer, send, bearer } = await start('express', format, options);
  const authorization = await bearer();
  expect((await send(authorization)).status).toBe(200);
  await foyer.removeApp({ clientId: 'shop' });
  expect((await send(authorization)).status).toBe(status);
});

test('processes that share a store catch a replay between them, and a failing store is a 503', async () => {
  const { foyer, issue } = await start('express', 'jwt');
  const { dpopJkt, sign } = await proofKey();
  const { access_token } = await issue({ dpopJkt });
  const headers = { authorization: `DPoP ${access_token}`, dpop: await sign(access_token) };
  const check = (spendProof) =>
    protectApi({ issuer: foyer.url, resource, spendProof }).check(
      new Request(`${resource}/orders`, { method: 'POST', headers }),
    );
  const shared = spendInMemory();
  expect((await check(shared)).clientId).toBe('shop');
  expect((await check(shared)).status).toBe(401);
  expect((await check(() => Promise.reject(new Error('down')))).status).toBe(503);
});

test('the memory of proofs is bounded, and forgets only those that have expired', () => {
  const [spend, until] = [spendInMemory(1), new Date(Date.now() + 60_000)];
  expect([spend('a', until), spend('a', until)]).toEqual([true, false]);
  expect(() => spend('b', until)).toThrow(/Too many/);
  advance(61);
  expect(spend('b', until)).toBe(true);
});

test.each([
  [{ issuer: 'login.example.test' }, /Set issuer/],
  [{ resource: `${resource}#part` }, /Set resource/],
  [{ scope: 'read' }, /no option "scope"/],
  [{ scopes: ['"read"'] }, /Give scopes as names/],
  [{ clientId: 'api' }, /both clientId and clientSecret/],
  [{ alwaysIntrospect: true }, /both clientId and clientSecret/],
])('%o is refused at the start', (options, message) => {
  expect(() => protectApi({ issuer: 'http://127.0.0.1', resource, ...options })).toThrow(message);
});
