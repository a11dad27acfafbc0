import { exportJWK, generateKeyPair } from 'jose';
import { describe, expect, test } from 'vitest';
import { MAX_CLIENTS_PER_APP } from '../../src/platform/limits.js';
import { DAY, logIn, profile, refusal, token } from '../support/people/flows.js';
import { ADMIN_KEY } from '../support/people/hand-off.js';
import { sharedProvider, startProvider } from '../support/provider.js';
import { asCaller, callsTo } from './calling.js';

const provider = sharedProvider({ adminKey: ADMIN_KEY, maxAccessTokenLife: '2h' });
const { api, make, makeApp, makeClient } = callsTo(provider);
const GIVEN_SECRET = 'a-secret-that-a-script-chose';

async function pushingClient(fields) {
  const client = await makeClient({ applicationId: (await makeApp({ scopes: ['messaging:push'] })).id, ...fields });
  const ask = (client_secret) =>
    token(provider, { grant_type: 'client_credentials', scope: 'messaging:push', client_id: client.id, client_secret });
  return { client, ask, takes: async (secret) => (await ask(secret)).status === 200 };
}

test('a web client gets an id and a secret, which log a user in, and which no later answer shows', async () => {
  const client = await makeClient();
  const { secret, ...rest } = client;
  expect(client).toMatchObject({
    id: expect.stringContaining('oa2-client'),
    secret: expect.stringMatching(/^\w{32,}$/),
  });
  expect((await logIn(provider, {}, { client: asCaller(client) })).access_token).toBeDefined();
  for (const later of [await api('GET', client.path), await api('PATCH', client.path, {})])
    expect(later.body).toEqual(rest);
  const all = [
    await api('GET', '/clients?limit=1000'),
    await api('GET', '/audit'),
    await provider.dump(),
    provider.logs,
  ];
  expect(JSON.stringify(all)).not.toContain(secret);
});

test.each([
  ['shop-tv', { type: 'device' }],
  [
    'shop-android',
    { type: 'android', packageName: 'test.example.shop', signatures: ['00112233445566778899aabbccddeeff'.repeat(2)] },
  ],
  ['shop-ios', { type: 'ios', bundleId: 'test.example.shop' }],
  ['blog-web', { type: 'web', returnUrls: ['https://blog.example.test/cb'] }],
])("one that is made like the seed's %s is stored like it", async (seeded, fields) => {
  const { id } = await makeClient(fields);
  const rows = await provider.sql('select id, settings from clients');
  const settingsOf = (wanted) => JSON.parse(rows.find((row) => row.id === wanted).settings);
  expect(settingsOf(id)).toEqual(settingsOf(seeded));
});

test.each(['browser', 'native', 'device'])('a %s client has no secret, and takes none', async (type) => {
  const client = await makeClient({ type });
  expect([client.secret, client.hasSecret]).toEqual([undefined, false]);
  expect(await api('PATCH', client.path, { secret: GIVEN_SECRET })).toMatchObject(
    refusal(400, 'invalid_request', /no field 'secret'/),
  );
  expect(await api('POST', `${client.path}/rotate-secret`)).toMatchObject(refusal(409, 'conflict', /no secret/));
});

test('a change counts from the next request, and null brings the default back', async () => {
  const { client, ask } = await pushingClient({ id: 'a/b?c', secret: GIVEN_SECRET, accessTokenLife: '15m' });
  const lifeAfter = async (change) => {
    await api('PATCH', client.path, change);
    return (await ask(GIVEN_SECRET)).body.expires_in;
  };
  expect([client.id, client.secret, client.accessTokenLife]).toEqual(['a/b?c', GIVEN_SECRET, 900]);
  expect(await lifeAfter({ id: client.id, type: 'web', operatorApi: true })).toBe(900);
  expect(await lifeAfter({ accessTokenLife: 120 })).toBe(120);
  expect(await lifeAfter({ accessTokenLife: null })).toBe(3600);
});

test.each([
  [{ type: 'toaster' }, /type. Use one of/],
  [{ returnUrls: ['https://ok.example.test', 'http://plain.example.test'] }, /returnUrls\[1\]. Use https/],
  [{ bundleId: 'com.example' }, /no field 'bundleId'/],
  [{ accessTokenLife: '3h' }, /accessTokenLife. Use 10s to 2h/],
  [{ accessTokenLife: 1.5 }, /accessTokenLife/],
  [{ defaultScopes: ['orders:read'] }, /defaultScopes/],
  [{ secret: `$2b$10$${'a'.repeat(53)}` }, /secret. This is a hash/],
  [{ requirePrivateKeyJwt: true }, /needs jwks/],
  [{ jwks: { keys: [{ kty: 'oct', k: 'AA' }] } }, /private or secret key/],
  [{ id: '..' }, /id. No URL/],
  [{ applicationId: 'none' }, /applicationId/],
])('%j is refused for a new client, and for a change', async (fields, cause) => {
  const { path, applicationId } = await makeClient();
  const list = async () => (await api('GET', `/clients?applicationId=${applicationId}`)).body.items;
  const [before, refused] = [await list(), refusal(400, 'invalid_request', cause)];
  expect(await api('POST', '/clients', { applicationId, type: 'web', ...fields })).toMatchObject(refused);
  expect(await api('PATCH', path, { implicit: true, ...fields })).toMatchObject(refused);
  expect([await list(), before.length]).toEqual([before, 1]);
});

describe('a secret', () => {
  test('that is rotated lasts for the days that are asked, and can be ended sooner', async () => {
    const { client, takes } = await pushingClient();
    const rotate = async (fields) => (await api('POST', `${client.path}/rotate-secret`, fields)).body;
    const second = await rotate({ keepOldDays: 2 });
    expect(second.oldSecret).toEqual({
      expiresAt: new Date(provider.now + 2000 * DAY).toISOString(),
      lastUsedAt: null,
    });
    expect([await takes(client.secret), await takes(second.secret)]).toEqual([true, true]);
    provider.advance(2 * DAY);
    expect([await takes(client.secret), (await api('GET', client.path)).body.oldSecret]).toEqual([false, null]);

    await rotate({ secret: GIVEN_SECRET, keepOldDays: 7 });
    await api('DELETE', `${client.path}/old-secret`);
    expect([await takes(second.secret), await takes(GIVEN_SECRET)]).toEqual([false, true]);
    const last = await rotate();
    expect([await takes(GIVEN_SECRET), await takes(last.secret)]).toEqual([false, true]);
    expect((await rotate({ keepOldDays: 8 })).error_description).toMatch(/keepOldDays/);
  });

  test('that is set ends every other, and can go only where keys take its place', async () => {
    const { client, takes } = await pushingClient();
    const second = (await api('POST', `${client.path}/rotate-secret`, { keepOldDays: 7 })).body;
    expect((await api('PATCH', client.path, { secret: GIVEN_SECRET })).body.secret).toBeUndefined();
    expect([await takes(client.secret), await takes(second.secret), await takes(GIVEN_SECRET)]).toEqual([
      false,
      false,
      true,
    ]);
    expect(await api('PATCH', client.path, { secret: null })).toMatchObject(refusal(400, 'invalid_request', /secret/));
    const jwks = { keys: [await exportJWK((await generateKeyPair('ES256')).publicKey)] };
    expect((await api('PATCH', client.path, { secret: null, jwks })).body).toMatchObject({ hasSecret: false, jwks });
    expect(await takes(GIVEN_SECRET)).toBe(false);
  });
});

test('only a mobile client has an API key', async () => {
  expect((await api('GET', '/clients/shop-ios/api-key')).body.apiKey).toMatch(/^ey/);
  expect(await api('GET', '/clients/shop-web/api-key')).toMatchObject(refusal(409, 'conflict', /Only Android and iOS/));
});

test.each(['client', 'application'])(
  'a client that takes the id of a deleted %s inherits no token and no API',
  async (gone) => {
    const client = await makeClient();
    const own = await make('apis', { url: `https://${gone}.example.test`, name: 'Own', clients: [client.id] });
    const { access_token } = await logIn(provider, {}, { client: asCaller(client) });
    await api('DELETE', gone === 'client' ? client.path : `/applications/${client.applicationId}`);
    await makeClient({
      id: client.id,
      secret: client.secret,
      applicationId: gone === 'client' ? client.applicationId : undefined,
    });
    expect([(await profile(provider, access_token)).status, (await api('GET', own.path)).body.clients]).toEqual([
      400,
      [],
    ]);
  },
);

test("one that takes the id of the seed's deleted client is left alone at the next start", async () => {
  const own = await startProvider({ adminKey: ADMIN_KEY });
  const calls = callsTo(own);
  await calls.api('DELETE', '/clients/shop-tv');
  const client = await calls.makeClient({ id: 'shop-tv', type: 'native' });
  await own.restart({ adminKey: ADMIN_KEY });
  expect((await calls.api('GET', client.path)).body).toEqual(client);
});

describe('among calls at the same time', () => {
  const statusesOf = async (bodies) =>
    (await Promise.all(bodies.map((body) => api('POST', '/clients', { type: 'device', ...body }))))
      .map(({ status }) => status)
      .sort();

  test('one gets an id', async () => {
    const apps = [await makeApp(), await makeApp(), await makeApp()];
    expect(await statusesOf(apps.map(({ id }) => ({ applicationId: id, id: 'wanted' })))).toEqual([201, 409, 409]);
  });

  test('an application gets no more clients than its limit', async () => {
    const bodies = Array(MAX_CLIENTS_PER_APP + 3).fill({ applicationId: (await makeApp()).id });
    expect(await statusesOf(bodies)).toEqual([...Array(MAX_CLIENTS_PER_APP).fill(201), 409, 409, 409]);
  });
});
