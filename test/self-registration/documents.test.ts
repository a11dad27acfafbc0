import { exportJWK, generateKeyPair } from 'jose';
import * as openid from 'openid-client';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { startKit } from '../support/kit.js';
import { ask, connect, openSettings, RETURN_URL, startDocumentHost, startOpen } from '../support/people/agents.js';
import {
  authorize,
  authorizePath,
  basic,
  codePair,
  DAY,
  enterCode,
  pkce,
  profile,
  refresh,
  refusal,
  token,
} from '../support/people/flows.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider(openSettings());
const HOUR = 3600;

test('a client logs in with its URL as its id, which is fetched once', async () => {
  const host = await startDocumentHost();
  const client = host.clientAt(`/${'long/'.repeat(30)}client.json`);
  const pages = await Promise.all([ask(provider, client), ask(provider, client)]);
  expect(pages[0].text).toContain(`Its details come from ${new URL(host.url).host}`);
  const { refresh_token } = await pages[1].finish();
  expect([(await refresh(provider, refresh_token, {}, client)).status, host.fetched.length]).toEqual([200, 1]);
});

test.each([
  [{ document: { client_id: 'https://other.example.test/client.json' } }, /exactly its own URL/],
  [{ document: { client_secret: 'shared' } }, /client_secret/],
  [{ document: { token_endpoint_auth_method: 'client_secret_post' } }, /client_secret/],
  [{ document: { redirect_uris: [] } }, /redirect_uris/],
  [{ document: { padding: 'x'.repeat(17_000) } }, /over 16384 bytes/],
  [{ files: { '/client.json': '<html>' } }, /not a JSON object/],
  [{ status: 404 }, /answered 404/],
  [{ status: 302, headers: { location: '/elsewhere.json' } }, /answered 302/],
])('a document that cannot be used gets a page that says why, and is not kept: %#', async (change, cause) => {
  const host = Object.assign(await startDocumentHost(), change);
  const before = await provider.count('registrations');
  const page = await ask(provider, host.clientAt());
  expect([page.status, page.location, page.text]).toEqual([400, undefined, expect.stringMatching(cause)]);
  expect([host.fetched, await provider.count('registrations')]).toEqual([['/client.json'], before]);
  expect(await refresh(provider, 'any', {}, host.clientAt())).toMatchObject(refusal(401, 'invalid_client', cause));
});

test.each([
  '',
  '/',
  '/a/../client.json',
  '/%2e/client.json',
  '/client.json#part',
  '/a b',
  '\\client.json',
  `/${'x'.repeat(512)}`,
])('a URL that ends in %.24j is not even fetched', async (path) => {
  const host = await startDocumentHost();
  expect([(await ask(provider, host.clientAt(path))).status, host.fetched]).toEqual([400, []]);
});

test.each([
  ['self-registration is closed', {}],
  [
    'Foyer is public, and the host is on its machine',
    { selfRegistration: 'open', publicUrl: 'https://login.example.test' },
  ],
  ['it is not on the list', { selfRegistration: 'agent.example.test, http://127.0.0.1/client.json' }],
])('nothing is fetched while %s', async (_name, settings) => {
  const [own, host] = [await startProvider(settings), await startDocumentHost()];
  expect([(await ask(own, host.clientAt())).status, host.fetched]).toEqual([400, []]);
});

test('a list lets in just its URLs and hosts, and narrowing it ends the tokens of the others', async () => {
  const [listed, whole] = [await startDocumentHost(), await startDocumentHost()];
  const own = await startOpen({ selfRegistration: `${listed.clientAt().client_id}, ${new URL(whole.url).host}` });
  expect((await ask(own, listed.clientAt('/other.json'))).text).toContain('lets in only some');
  const clients = [listed.clientAt(), whole.clientAt('/any.json')];
  const tokens = [];
  for (const client of clients) tokens.push(await connect(own, client, { scope: 'profile' }));
  await own.restartInPlace({ ...openSettings(), selfRegistration: whole.url });
  expect(await Promise.all(tokens.map(async ({ access_token }) => (await profile(own, access_token)).status))).toEqual([
    400, 200,
  ]);
  expect([
    (await refresh(own, tokens[0].refresh_token, {}, clients[0])).status,
    (await ask(own, clients[0])).status,
  ]).toEqual([401, 400]);
});

test.each([
  [undefined, 15 * 60],
  ['max-age=1800', 1800],
  ['no-store', 300],
  ['public, max-age=31536000', HOUR],
])('with the Cache-Control %j, a change shows after %i s', async (cacheControl, seconds) => {
  const host = await startDocumentHost();
  if (cacheControl) host.headers = { 'cache-control': cacheControl };
  await ask(provider, host.clientAt());
  host.document = { redirect_uris: ['https://agent.example.test/cb'] };
  provider.advance(seconds - 1);
  expect((await ask(provider, host.clientAt())).status).toBe(200);
  provider.advance(1);
  expect((await ask(provider, host.clientAt())).status).toBe(400);
});

test('the last good copy serves for a day, across a restart, and then the fault is a passing one', async () => {
  const [own, host] = [await startOpen(), await startDocumentHost()];
  const client = host.clientAt();
  await connect(own, client);
  host.status = 404;
  await own.restart(openSettings());
  own.advance(DAY - 1);
  const { refresh_token } = await connect(own, client);
  expect(host.fetched).toHaveLength(2);
  own.advance(1);
  expect((await ask(own, client)).text).toContain('answered 404');
  expect(await refresh(own, refresh_token, {}, client)).toMatchObject(refusal(503, 'temporarily_unavailable'));
  const byBasic = basic(`${encodeURIComponent(client.client_id)}:`);
  expect((await token(own, { grant_type: 'refresh_token', refresh_token }, byBasic)).status).toBe(503);
  host.status = 200;
  own.advance(60);
  expect((await refresh(own, refresh_token, {}, client)).status).toBe(200);
});

test('each host is one company for user ids, also after its registration has expired', async () => {
  const own = await startOpen();
  const [host, other] = [await startDocumentHost(), await startDocumentHost()];
  const userIdAt = async (client) =>
    (await profile(own, (await connect(own, client, { scope: 'profile' })).access_token)).body.user_id;
  const first = await userIdAt(host.clientAt());
  expect([await userIdAt(host.clientAt('/second.json')), (await userIdAt(other.clientAt())) === first]).toEqual([
    first,
    false,
  ]);
  own.advance(91 * DAY);
  await own.server.background.sweep.run();
  expect([await own.count('registrations'), await userIdAt(host.clientAt())]).toEqual([0, first]);
});

test('its logo is served from our own copy, and one that is no picture is passed over', async () => {
  const host = await startDocumentHost();
  host.files['/logo.png'] = await sharp({ create: { width: 64, height: 64, channels: 3, background: 'red' } })
    .png()
    .toBuffer();
  host.files['/logo.svg'] = '<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>';
  const logoOf = async (file) => {
    host.document = { logo_uri: host.url + file };
    return (await ask(provider, host.clientAt(`${file}.json`))).dom.querySelector('main img')?.getAttribute('src');
  };
  const path = await logoOf('/logo.png');
  expect([path[0], await logoOf('/logo.svg')]).toEqual(['/', undefined]);
  host.status = 404;
  expect((await fetch(provider.url + path)).headers.get('content-type')).toBe('image/png');
});

test('one with keys must sign, unless it lists none beside them', async () => {
  const own = await startOpen();
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const host = await startDocumentHost({
    token_endpoint_auth_method: 'private_key_jwt',
    jwks: { keys: [await exportJWK(publicKey)] },
  });
  expect((await connect(own, host.clientAt())).error).toBe('invalid_client');
  const config = await openid.discovery(
    new URL(own.url),
    host.clientAt().client_id,
    {},
    openid.PrivateKeyJwt(privateKey),
    { execute: [openid.allowInsecureRequests] },
  );
  const { verifier, challenge } = pkce();
  const { location } = await authorize(own, challenge, { client: host.clientAt() });
  expect((await openid.authorizationCodeGrant(config, new URL(location), { pkceCodeVerifier: verifier })).scope).toBe(
    'profile',
  );

  host.document.token_endpoint_auth_methods_supported = ['none', 'private_key_jwt'];
  expect(await connect(own, host.clientAt('/either.json'))).toHaveProperty('access_token');
});

test('one that lists the device grant gets a code pair, and the same warning', async () => {
  const host = await startDocumentHost();
  expect((await codePair(provider, host.clientAt())).body.error).toBe('unauthorized_client');
  host.document = { grant_types: ['urn:ietf:params:oauth:grant-type:device_code'], redirect_uris: undefined };
  const { user_code } = (await codePair(provider, host.clientAt('/device.json'))).body;
  expect((await enterCode(provider, user_code)).text).toContain('This app is not verified');
});

test('the test kit takes one', async () => {
  const [kit, host] = [await startKit({ selfRegistration: 'open' }), await startDocumentHost()];
  expect(await kit.signIn(authorizePath({ scope: undefined, ...pkce().challenge }, host.clientAt()))).toContain(
    `${RETURN_URL}?code=`,
  );
  expect(await kit.issueTokens({ clientId: host.clientAt('/other.json').client_id })).toHaveProperty('access_token');
});
