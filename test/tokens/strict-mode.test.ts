import { expect, test } from 'vitest';
import { openShop } from '../support/people/console.js';
import {
  authorizePath,
  blog,
  call,
  DAY,
  logIn,
  logInDevice,
  logInWithPkce,
  pkce,
  post,
  profile,
  refresh,
  refusal,
  shop,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

const strictShop = { seed: seedWith(({ web }) => Object.assign(web, { strict: true })) };
const next = async (provider, { refresh_token }, client) => (await refresh(provider, refresh_token, {}, client)).body;

async function strictLogin() {
  const provider = await startProvider(strictShop);
  return { provider, first: await logInWithPkce(provider, {}, {}) };
}

test('it needs S256, and has no implicit grant and no token in a query, for that client alone', async () => {
  const { provider, first } = await strictLogin();
  const errorOf = async (params) => (await new Visitor(provider).open(authorizePath(params))).answer.error;
  expect([
    await errorOf({}),
    await errorOf({ code_challenge: pkce().verifier }),
    await errorOf({ response_type: 'token' }),
  ]).toEqual(['invalid_request', 'invalid_request', 'unauthorized_client']);
  const lax = await logIn(provider, {}, { client: blog });
  for (const path of ['/user/profile', '/ap/user/profile', '/auth/o2/tokeninfo']) {
    expect(await call(provider, `${path}?access_token=${first.access_token}`)).toMatchObject(
      refusal(400, 'invalid_request', /strict mode/),
    );
    expect((await call(provider, `${path}?access_token=${lax.access_token}`)).status).toBe(200);
  }
});

test('tokens rotate in one row, and reuse of an old one ends the grant', async () => {
  const { provider, first } = await strictLogin();
  let latest = first;
  for (let round = 0; round < 5; round++) latest = await next(provider, latest);
  expect(await provider.count('rotations')).toBe(1);
  expect((await post(provider, '/auth/o2/introspect', { ...shop, token: first.refresh_token })).body).toEqual({
    active: false,
  });
  expect((await profile(provider, latest.access_token)).status).toBe(200);

  expect(await refresh(provider, first.refresh_token)).toMatchObject(
    refusal(400, 'invalid_grant', /already exchanged/),
  );
  expect([(await profile(provider, latest.access_token)).status, (await next(provider, latest)).error]).toEqual([
    400,
    'invalid_grant',
  ]);
});

test('tabs that refresh together, and a lost answer, log nobody out within the grace time', async () => {
  const { provider, first } = await strictLogin();
  const tabs = await Promise.all(Array.from({ length: 10 }, () => next(provider, first)));
  expect(tabs.map(({ error }) => error)).toEqual(Array(10).fill(undefined));
  provider.advance(3600);
  await next(provider, tabs[7]);
  provider.advance(60);
  expect(await next(provider, tabs[7])).toHaveProperty('access_token');
  provider.advance(1);
  expect((await next(provider, tabs[7])).error).toBe('invalid_grant');
});

test('a token expires after 30 days unused, and its row is swept', async () => {
  const { provider, first } = await strictLogin();
  let latest = first;
  for (let month = 0; month < 2; month++) {
    provider.advance(30 * DAY - 1);
    await provider.server.background.sweep.run();
    latest = await next(provider, latest);
  }
  provider.advance(31 * DAY);
  expect(await refresh(provider, latest.refresh_token)).toMatchObject(refusal(400, 'invalid_grant', /expired/));
  await provider.server.background.sweep.run();
  expect(await provider.count('rotations')).toBe(0);
});

test('a token from before the switch becomes strict at its next refresh, and never comes back', async () => {
  const provider = await startProvider();
  const old = await logIn(provider);
  await (await (await openShop(provider)).follow('Edit shop-web')).press('Save', { strict: 'on' });
  await next(provider, await next(provider, old));
  provider.advance(400 * DAY);
  await provider.server.background.sweep.run();
  expect((await next(provider, old)).error).toBe('invalid_grant');
});

test("the operator's default covers every kind of client that does not say otherwise, until it is turned off", async () => {
  const seed = seedWith(({ web }) => Object.assign(web, { strict: false }));
  const provider = await startProvider({ seed, strictMode: 'on' });
  expect(await logIn(provider)).toHaveProperty('access_token');
  const tv = { client_id: 'shop-tv' };
  const [rotated, spent] = [await next(provider, await logInDevice(provider), tv), await logInDevice(provider)];
  await next(provider, spent, tv);
  await (await (await openShop(provider)).follow('Edit shop-tv')).press('Save');
  expect(await provider.count('rotations')).toBe(2);

  await provider.restart({ seed });
  provider.advance(61);
  expect((await next(provider, spent, tv)).error).toBe('invalid_grant');
  const lasting = await next(provider, rotated, tv);
  provider.advance(400 * DAY);
  await provider.server.background.sweep.run();
  expect([await next(provider, lasting, tv), await provider.count('rotations')]).toMatchObject([
    { token_type: 'bearer' },
    0,
  ]);
});
