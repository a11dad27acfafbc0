// RFC 7591 and RFC 7592.
import { describe, expect, test } from 'vitest';
import { ask, connect, openSettings, RETURN_URL, register, registered, startOpen } from '../support/people/agents.js';
import { bearer, call, codePair, DAY, enterCode, profile, refresh, refusal, token } from '../support/people/flows.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider(openSettings());
const discovery = async (on) => (await call(on, '/.well-known/oauth-authorization-server')).body;

test('it is closed by default, and discovery offers each way only while it is open', async () => {
  const closed = await startProvider({ seed: openSettings().seed });
  expect((await register(closed)).status).toBe(404);
  expect(JSON.stringify(await discovery(closed))).not.toMatch(/registration|metadata_document|files:/);
  const open = await discovery(provider);
  expect(open).toMatchObject({
    registration_endpoint: `${provider.url}/auth/o2/register`,
    client_id_metadata_document_supported: true,
  });
  expect(open.scopes_supported.slice((await discovery(closed)).scopes_supported.length)).toEqual([
    'files:read',
    'files:write',
  ]);

  await closed.restart({ selfRegistration: 'agent.example.test' });
  expect([(await register(closed)).status, await discovery(closed)]).toMatchObject([
    404,
    { client_id_metadata_document_supported: true },
  ]);
  expect(await discovery(closed)).not.toHaveProperty('registration_endpoint');
});

test('what is not supported is dropped, the rest is kept, and no field is null or empty', async () => {
  const redirect_uris = ['https://agent.example.test/cb', 'cursor://anysphere/oauth', 'http://127.0.0.1:33418'];
  const { status, body } = await register(provider, {
    redirect_uris: [
      'http://plain.example.test/cb',
      'javascript:/alert(1)',
      'x-safari-https://bad.example.test/cb',
      'googlechromes://bad.example.test',
      'ms-msdt:/x',
      `${RETURN_URL}#part`,
      null,
      ...redirect_uris,
    ],
    grant_types: ['authorization_code', 'implicit', 'client_credentials', 'password'],
    response_types: ['code', 'token'],
    token_endpoint_auth_method: 'tls_client_auth',
    scope: 'files:read orders:read nothing',
    client_name: '',
    policy_uri: 'javascript:alert(1)',
    logo_uri: null,
    jwks: { keys: [] },
    contacts: [],
    client_id: 'shop-web',
    selfRegistered: false,
  });
  expect([status, body]).toEqual([
    201,
    {
      client_id: expect.stringContaining('application-oa2-client'),
      client_id_issued_at: Math.floor(provider.now / 1000),
      registration_access_token: expect.any(String),
      registration_client_uri: `${provider.url}/auth/o2/register/${body.client_id}`,
      redirect_uris,
      grant_types: ['authorization_code', 'refresh_token'],
      response_types: ['code'],
      token_endpoint_auth_method: 'none',
      scope: 'files:read',
    },
  ]);
  for (const redirect_uri of redirect_uris)
    expect(await connect(provider, { client_id: body.client_id, redirect_uri })).toHaveProperty('access_token');
  expect(JSON.stringify(await provider.dump())).not.toContain(body.registration_access_token);
});

test.each([
  [{ redirect_uris: ['http://plain.example.test/cb'] }, 'invalid_redirect_uri'],
  [{ redirect_uris: undefined }, 'invalid_redirect_uri'],
  [
    { redirect_uris: Array.from({ length: 20 }, (_, index) => `https://a.test/${index}${'x'.repeat(900)}`) },
    'invalid_client_metadata',
  ],
])('one that cannot be used at all is refused: %#', async (metadata, error) => {
  expect(await register(provider, metadata)).toMatchObject(refusal(400, error));
});

test('any JSON in any field gets an answer, and no fault', async () => {
  const fields =
    `client_name redirect_uris post_logout_redirect_uris grant_types token_endpoint_auth_method scope policy_uri jwks
    jwks_uri token_endpoint_auth_methods_supported`.split(/\s+/);
  for (const [index, field] of fields.entries())
    for (const value of [{ toString: 1 }, [[{ toString: 1 }]], 7, null, 'a\0\ud800', '\uFDFA'.repeat(100)])
      expect([201, 400], field).toContain((await register(provider, { [field]: value }, `10.2.0.${index}`)).status);
});

test('deleting it while a user allows its device stalls neither', async () => {
  for (let round = 0; round < 8; round++) {
    const { body } = await register(provider, { grant_types: ['urn:ietf:params:oauth:grant-type:device_code'] });
    const page = await enterCode(provider, (await codePair(provider, { client_id: body.client_id })).body.user_code);
    const deleting = call(provider, `/auth/o2/register/${body.client_id}`, {
      method: 'DELETE',
      ...bearer(body.registration_access_token),
    });
    expect((await Promise.all([page.press('Allow'), deleting])).map(({ status }) => status)).toEqual([200, 204]);
  }
});

test('one that names no method gets a secret, which it needs, but no token of its own', async () => {
  const { body } = await register(provider, { token_endpoint_auth_method: undefined });
  expect(body).toMatchObject({ token_endpoint_auth_method: 'client_secret_basic', client_secret_expires_at: 0 });
  const client = {
    client_id: body.client_id,
    client_secret: body.client_secret,
    redirect_uri: 'http://localhost:50123/callback',
  };
  expect((await (await ask(provider, client)).finish({ client_secret: undefined })).error).toBe('invalid_request');
  expect(await connect(provider, client)).toHaveProperty('refresh_token');
  expect(await token(provider, { ...client, grant_type: 'client_credentials', scope: 'files:index' })).toMatchObject(
    refusal(400, 'unauthorized_client'),
  );
});

test('its own token reads, changes and deletes it, and no other does', async () => {
  const [{ body }, { body: other }] = [await register(provider), await register(provider)];
  const manage = (method, key = body.registration_access_token, metadata = undefined, id = body.client_id) =>
    call(provider, `/auth/o2/register/${id}`, {
      method,
      headers: { authorization: `Bearer ${key}` },
      body: metadata && JSON.stringify(metadata),
    });
  const client = { client_id: body.client_id, redirect_uri: RETURN_URL };
  const tokens = await connect(provider, client, { scope: 'profile' });
  expect((await manage('GET')).body).toEqual(body);
  for (const method of ['GET', 'PUT', 'DELETE'])
    for (const key of ['', other.registration_access_token, tokens.access_token])
      expect((await manage(method, key)).status).toBe(401);
  expect((await manage('DELETE', body.registration_access_token, undefined, 'shop-web')).status).toBe(401);

  const moved = {
    client_id: body.client_id,
    redirect_uris: ['https://agent.example.test/cb'],
    token_endpoint_auth_method: 'none',
  };
  expect(await manage('PUT', undefined, { ...moved, client_id: other.client_id })).toMatchObject(
    refusal(400, 'invalid_client_metadata'),
  );
  const changed = (await manage('PUT', undefined, moved)).body;
  expect([changed.redirect_uris, changed.client_name]).toEqual([moved.redirect_uris, undefined]);
  expect((await ask(provider, client)).status).toBe(400);

  const companies = await provider.count('companies');
  expect((await manage('DELETE')).status).toBe(204);
  expect([
    (await manage('GET')).status,
    (await profile(provider, tokens.access_token)).status,
    await provider.count('companies'),
  ]).toEqual([401, 400, companies - 1]);
});

describe('bounds', () => {
  const rowsOf = async (on) =>
    Object.fromEntries(Object.entries(await on.dump()).map(([table, rows]) => [table, rows.length]));
  const sweep = (on) => on.server.background.sweep.run();
  const isKnown = async (on, client) => (await refresh(on, 'any', {}, client)).status !== 401;

  test('one that nobody used is gone within a day, without a trace, and an idle one after 90', async () => {
    const own = await startOpen();
    const before = await rowsOf(own);
    const unused = await registered(own);
    await isKnown(own, unused);
    await own.server.deps.activity.flush();
    own.advance(DAY);
    await sweep(own);
    expect(await rowsOf(own)).toEqual(before);

    const used = await registered(own);
    let tokens = await connect(own, used);
    for (const _month of [1, 2, 3, 4]) {
      own.advance(29 * DAY);
      await sweep(own);
      tokens = (await refresh(own, tokens.refresh_token, {}, used)).body;
    }
    expect(tokens).toHaveProperty('access_token');
    own.advance(90 * DAY);
    await sweep(own);
    expect([await isKnown(own, used), await own.count('authorizations')]).toEqual([false, 0]);
  });

  test('a flood is slowed, displaces only itself, and shuts no other out', async () => {
    const own = await startOpen();
    const [waiting, inUse, first] = [
      await registered(own, {}, '10.0.0.2'),
      await registered(own),
      await registered(own),
    ];
    await connect(own, inUse);
    for (let minute = 0; minute < 9; minute++) {
      own.advance(60);
      for (let round = 0; round < 6; round++) await Promise.all(Array.from({ length: 20 }, () => register(own)));
    }
    const slowed = await register(own);
    expect([slowed.status, slowed.headers.get('retry-after'), await own.count('registrations')]).toEqual([
      429,
      '60',
      1002,
    ]);
    expect(await Promise.all([waiting, inUse, first].map((client) => isKnown(own, client)))).toEqual([
      true,
      true,
      false,
    ]);
    expect(await connect(own, await registered(own, {}, '10.0.0.3'))).toHaveProperty('access_token');
  });
});
