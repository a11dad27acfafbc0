import { describe, expect, test, vi } from 'vitest';
import { call, codePair, enterCode, pat, poll, profile, refusal, shop, token } from '../support/people/flows.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({
  seed: seedWith(({ shop }) => shop.clients.push({ type: 'device', id: 'other-tv' })),
});
const newPair = async (values) => (await codePair(provider, values)).body;
const decide = async (pair, button) => (await enterCode(provider, pair.user_code)).press(button);
const RFC = { grant_type: 'urn:ietf:params:oauth:grant-type:device_code', client_id: 'shop-tv', user_code: undefined };

describe('the code pair', () => {
  test.each(['device_code', undefined])('comes with response_type=%s', async (response_type) => {
    const pair = await newPair({ response_type });
    expect(pair).toEqual({
      device_code: expect.stringMatching(/^\w{32,}$/),
      user_code: expect.stringMatching(/^[BCDFGHJKMNPQRSTVWXZ]{6}$/),
      verification_uri: `${provider.url}/code`,
      verification_uri_complete: `${provider.url}/code?user_code=${pair.user_code}`,
      expires_in: 600,
      interval: 5,
    });
    const recorded = JSON.stringify(await provider.dump()) + provider.logs.join('');
    for (const code of [pair.device_code, pair.user_code]) expect(recorded).not.toContain(code);
  });

  test.each([
    [{ client_id: '{{x}}' }, 401, 'invalid_client', /client_id/],
    [{ client_id: undefined }, 400, 'invalid_request', /: client_id$/],
    [shop, 400, 'unauthorized_client', /Only device clients/],
    [{ client_id: 'shop-android' }, 400, 'unauthorized_client', /Only device clients/],
    [{ response_type: 'code' }, 400, 'unsupported_response_type', /device_code/],
    [{ scope: undefined }, 400, 'invalid_request', /: scope$/],
    [{ scope: 'messaging:push' }, 400, 'invalid_scope', /client_credentials/],
    [{ scope_data: 'nope' }, 400, 'invalid_request', /scope_data/],
  ])('is refused for %j', async (values, status, error, description) => {
    expect(await codePair(provider, values)).toMatchObject(refusal(status, error, description));
  });

  test('takes scope_data as a string inside a JSON body', async () => {
    const scope_data = JSON.stringify({ postal_code: { essential: false }, 'alexa:all': { productID: 'x' } });
    const { body: pair } = await call(provider, '/auth/O2/create/codepair', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ client_id: 'shop-tv', scope: 'profile postal_code', scope_data }),
    });
    await (await enterCode(provider, pair.user_code)).press('Allow', { scope: null });
    expect((await poll(provider, pair)).body.scope).toBe('profile');
  });

  test("keeps the public URL's path", async () => {
    const nested = await startProvider({ publicUrl: 'https://host.test/id' });
    expect((await codePair(nested)).body.verification_uri).toBe('https://host.test/id/code');
  });
});

describe.each([
  ["LWA's dialect", {}],
  ['RFC 8628', RFC],
])('polling in %s', (_name, dialect) => {
  const errorOf = async (pair, values) => {
    const { status, body } = await poll(provider, pair, { ...dialect, ...values });
    return `${status} ${body.error}`;
  };

  test('waits, yields tokens once, and refreshes with client_id alone', async () => {
    const pair = await newPair();
    expect(await errorOf(pair)).toBe('400 authorization_pending');
    await decide(pair, 'Allow');

    const answers = await Promise.all(Array.from({ length: 20 }, () => poll(provider, pair, dialect)));
    const [{ body: tokens }, ...losers] = answers.sort((left, right) => left.status - right.status);
    for (const loser of losers) expect(loser).toMatchObject(refusal(400, 'invalid_grant', /already been exchanged/));
    expect(tokens).toMatchObject({ token_type: 'bearer', expires_in: 3600 });

    const refreshed = await token(provider, {
      grant_type: 'refresh_token',
      refresh_token: tokens.refresh_token,
      client_id: 'shop-tv',
    });
    expect((await profile(provider, refreshed.body.access_token)).body.email).toBe(pat.email);
  });

  test('slows only a poll within a third of the interval after the last accepted one', async () => {
    const pair = await newPair();
    const errors = [];
    for (const seconds of [0, 1, 0.6, 0.1, 2, 2.5]) {
      provider.advance(seconds);
      errors.push((await errorOf(pair)).slice(4, 8));
    }
    expect(errors).toEqual(['auth', 'slow', 'slow', 'auth', 'auth', 'auth']);
    await decide(pair, 'Deny');
    expect(await errorOf(pair)).toBe('400 access_denied');
  });

  test('ends after 600 seconds, even when allowed, and the pair is swept later', async () => {
    const [pending, allowed] = [await newPair(), await newPair()];
    await decide(allowed, 'Allow');
    provider.advance(599);
    expect(await errorOf(pending)).toBe('400 authorization_pending');
    provider.advance(1);
    await provider.server.background.sweep.run();
    expect([await errorOf(pending), await errorOf(allowed)]).toEqual(Array(2).fill('400 expired_token'));
    provider.advance(3600);
    await provider.server.background.sweep.run();
    expect(await provider.count('device_pairs')).toBe(0);
  });

  test.each([
    [{ device_code: undefined }, '400 invalid_request'],
    [{ device_code: 'unknown' }, '400 invalid_grant'],
    [{ client_id: 'other-tv' }, '400 invalid_grant'],
    [{ client_id: 'nobody' }, '401 invalid_client'],
    [{ client_id: 'shop-tv', client_secret: 'x' }, '401 invalid_client'],
    [{ client_id: 'shop-web' }, '400 unauthorized_client'],
    [{ grant_type: 'device' }, '400 unsupported_grant_type'],
  ])('refuses %j without spending the pair', async (values, expected) => {
    const pair = await newPair();
    await decide(pair, 'Allow');
    expect(await errorOf(pair, values)).toBe(expected);
    expect((await poll(provider, pair, dialect)).status).toBe(200);
  });
});

test('each dialect needs its own second parameter', async () => {
  const [pair, other] = [await newPair(), await newPair()];
  expect(await poll(provider, pair, { user_code: undefined })).toMatchObject(
    refusal(400, 'invalid_request', /: user_code$/),
  );
  expect(await poll(provider, pair, { user_code: other.user_code })).toMatchObject(
    refusal(400, 'invalid_grant', /: user_code\./),
  );
  expect(await poll(provider, pair, { ...RFC, client_id: undefined })).toMatchObject(
    refusal(400, 'invalid_request', /: client_id$/),
  );
});

test('a flood is refused before a lone device is, and the table stays bounded', async () => {
  const flooded = await startProvider();
  const from = (address) => codePair(flooded, {}, { 'x-forwarded-for': address });
  const copyFirstPair = (copies, network) =>
    flooded.sql(
      `with recursive copy(n) as (select 1 union all select n + 1 from copy where n < ${copies})
       insert into device_pairs select '${copies}-' || n, '${copies}-' || n, ${network}, client_ref, scope, '', status, null, null, null, null, 0, expires_at, 0, null, null
       from copy, (select * from device_pairs limit 1) as first`,
    );
  await from('10.0.0.1');
  await copyFirstPair(990, 'network_hash');
  const burst = await Promise.all(Array.from({ length: 30 }, () => from('10.0.0.1')));
  expect(await flooded.count('device_pairs')).toBe(1000);
  const refused = burst.find(({ status }) => status !== 200);
  expect(refused).toMatchObject(refusal(429, 'too_many_requests'));
  expect(refused.headers.get('retry-after')).toBe('60');

  await copyFirstPair(8999, "'elsewhere'");
  flooded.advance(10);
  const [usual, long] = [(await from('10.0.0.9')).body, (await from('10.0.0.9')).body];
  expect([usual.user_code.length, long.user_code.length]).toEqual([6, 8]);
  await (await enterCode(flooded, long.user_code.replace(/.{4}/, '$&-'))).press('Allow');
  expect((await poll(flooded, long)).status).toBe(200);

  // As many rows would take seconds to make.
  vi.spyOn(flooded.server.deps.store.devicePairs, 'countLive').mockResolvedValueOnce(499_994);
  flooded.advance(10);
  const statuses = [];
  for (const address of [...Array(6).fill('10.0.0.2'), '10.0.0.3', '10.0.0.4'])
    statuses.push((await from(address)).status);
  expect(statuses).toEqual([200, 200, 200, 200, 200, 429, 200, 429]);
  flooded.advance(600);
  expect((await from('10.0.0.1')).status).toBe(200);
});
