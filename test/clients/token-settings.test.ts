import { decodeJwt } from 'jose';
import { describe, expect, test } from 'vitest';
import { readSettings } from '../../src/server/settings/settings.js';
import { startWithWeb } from '../support/people/clients.js';
import { authorize, DAY, logIn, post, profile, refresh, refusal, shop, token } from '../support/people/flows.js';
import { seedWith, startProvider } from '../support/provider.js';

const withWeb = (settings) => ({ seed: seedWith(({ web }) => Object.assign(web, settings)) });
const clientToken = (provider, scope) => token(provider, { ...shop, grant_type: 'client_credentials', scope });
const isActive = async (provider, text) =>
  (await post(provider, '/auth/o2/introspect', { ...shop, token: text })).body.active;

/** Refreshes after each wait, with the newest token or always with the first. Says which of them worked. */
async function refreshAfter(provider, waits, keep = 'newest', first = undefined) {
  let { refresh_token } = first ?? (await logIn(provider));
  const worked = [];
  for (const seconds of waits) {
    provider.advance(seconds);
    await provider.server.background.sweep.run();
    const wasActive = await isActive(provider, refresh_token);
    const { status, body } = await refresh(provider, refresh_token);
    expect(wasActive).toBe(status === 200);
    if (status !== 200)
      expect(body).toMatchObject({ error: 'invalid_grant', error_description: expect.stringContaining('expired') });
    else if (keep === 'newest') ({ refresh_token } = body);
    worked.push(status === 200);
  }
  return worked;
}

test("every access token has its client's life, and an ID token no more than an hour", async () => {
  const provider = await startWithWeb({ accessTokenLife: '5m' });
  const tokens = await logIn(provider, { scope: 'openid' });
  const others = [
    (await refresh(provider, tokens.refresh_token)).body,
    (await clientToken(provider, 'messaging:push')).body,
    (await authorize(provider, { response_type: 'token' })).answer,
  ];
  expect([tokens, ...others].map(({ expires_in }) => Number(expires_in))).toEqual([300, 300, 300, 300]);
  provider.advance(299);
  expect((await profile(provider, tokens.access_token)).status).toBe(200);
  provider.advance(1);
  expect(await profile(provider, tokens.access_token)).toMatchObject(refusal(400, 'invalid_token', /lasted 5m/));

  await provider.restart(withWeb({ accessTokenLife: '12 hours' }));
  const { expires_in, id_token } = (await refresh(provider, tokens.refresh_token)).body;
  expect([expires_in, decodeJwt(id_token).exp - decodeJwt(id_token).iat]).toEqual([43_200, 3600]);
});

test('a change of style holds for new tokens, keeps the old ones, and no prefix can be swapped', async () => {
  const provider = await startProvider();
  const old = await logIn(provider);
  await provider.restart(withWeb({ tokenStyle: 'Standard' }));
  const tokens = (await refresh(provider, old.refresh_token)).body;
  const own = (await clientToken(provider, 'messaging:push')).body.access_token;
  for (const text of [tokens.access_token, tokens.refresh_token, own]) {
    expect(text).toMatch(/^[\w-]{350,}$/);
    expect(await isActive(provider, text)).toBe(true);
  }
  expect(await isActive(provider, old.access_token)).toBe(true);
  for (const prefix of ['fya_', 'Atza|', 'Atzr|'])
    expect(await isActive(provider, prefix + tokens.refresh_token.slice(4))).toBe(false);
});

test.each([
  ['10m', 600, 200],
  ['10m', 601, 400],
  [0, 0, 400],
])('with a grace of %s, a rotated token gets after %i s a %i', async (refreshGrace, wait, status) => {
  const provider = await startWithWeb({ rotateRefreshTokens: true, refreshGrace });
  const { refresh_token } = await logIn(provider);
  await refresh(provider, refresh_token);
  provider.advance(wait);
  expect((await refresh(provider, refresh_token)).status).toBe(status);
});

describe.each([
  [true, 'newest'],
  [false, 'newest'],
  [false, 'first'],
])('rotating: %s, for a client that keeps the %s token', (rotateRefreshTokens, keep) => {
  test('the idle life runs from the last use', async () => {
    const provider = await startWithWeb({ rotateRefreshTokens, refreshIdleLife: '90d' });
    expect(await refreshAfter(provider, [89 * DAY, 89 * DAY, 90 * DAY], keep)).toEqual([true, true, false]);
  });

  test('the total life runs from the login', async () => {
    const provider = await startWithWeb({ rotateRefreshTokens, refreshTotalLife: '10d' });
    expect(await refreshAfter(provider, [5 * DAY, 5 * DAY - 1, 1], keep)).toEqual([true, true, false]);
  });
});

test('a life that is set later holds for the tokens that are out', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider);
  await provider.restart(withWeb({ refreshTotalLife: '10d' }));
  expect(await refreshAfter(provider, [6 * DAY, 6 * DAY], 'newest', tokens)).toEqual([true, false]);
});

test('a shorter idle life does not make a spent token good again', async () => {
  const provider = await startWithWeb({ rotateRefreshTokens: true, refreshIdleLife: '90d' });
  const { refresh_token } = await logIn(provider);
  await provider.restart(withWeb({ rotateRefreshTokens: true, refreshIdleLife: '1d' }));
  await refresh(provider, refresh_token);
  provider.advance(3 * DAY);
  await provider.server.background.sweep.run();
  await provider.restart(withWeb({ rotateRefreshTokens: true, refreshIdleLife: '90d' }));
  expect((await refresh(provider, refresh_token)).status).toBe(400);
});

describe("the operator's bounds", () => {
  test('hold for every client, whatever it was set to', async () => {
    const provider = await startWithWeb({ accessTokenLife: '1d' });
    await provider.restart({ seed: null, maxAccessTokenLife: '10m', maxRefreshIdleLife: '7d' });
    expect((await logIn(provider)).expires_in).toBe(600);
    expect(await refreshAfter(provider, [6 * DAY, 7 * DAY], 'first')).toEqual([true, false]);
  });

  test.each([
    [{ accessTokenLife: '2d' }, /accessTokenLife: Use 10s to 1d.*--max-access-token-life/],
    [{ refreshGrace: '2h' }, /refreshGrace: Use 0s to 1h/],
    [{ refreshIdleLife: 0 }, /refreshIdleLife: Use 1m to/],
    [{ refreshTotalLife: 'a month' }, /refreshTotalLife: Use seconds, or a time such as/],
  ])('refuse a seed with %j', async (settings, message) => {
    await expect(startWithWeb(settings)).rejects.toThrow(message);
  });

  test('are times as people write them', () => {
    const read = (maxRefreshIdleLife) => readSettings({ maxRefreshIdleLife }).maxRefreshIdleLife;
    expect(['7200', '120m', ' 2 H ', '2 hours', '２h'].map(read)).toEqual(Array(5).fill(7200));
    for (const wrong of ['2 months', '1.5h', '-1d', '1s']) expect(() => read(wrong)).toThrow(/Use a time from 1m/);
  });
});
