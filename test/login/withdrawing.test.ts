import { expect, test } from 'vitest';
import { authorizePath, codePair, enterCode, logIn, openAs, pat, profile } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const optional = (...names) => JSON.stringify(Object.fromEntries(names.map((name) => [name, { essential: false }])));
const fieldsOf = async (provider, { access_token }) => Object.keys((await profile(provider, access_token)).body);
const untickAll = async (provider, params) =>
  (await openAs(provider, pat, authorizePath({ prompt: 'consent', ...params }))).submit({ scope: null });

test('a scope that was allowed before and is now unticked leaves the old tokens, and is asked for again', async () => {
  const provider = await startProvider();
  const request = { scope: 'profile postal_code', scope_data: optional('postal_code') };
  const tokens = await logIn(provider, request);
  expect(await fieldsOf(provider, tokens)).toContain('postal_code');
  expect((await untickAll(provider, request)).answer.scope).toBe('profile');
  expect(await fieldsOf(provider, tokens)).toEqual(['user_id', 'name', 'email']);
  expect((await openAs(provider, pat, authorizePath(request))).title).toContain('would like more access');
});

test('a scope that reads the same data goes with it', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider, { scope: 'profile email postal_code' });
  await untickAll(provider, { scope: 'profile postal_code', scope_data: optional('profile') });
  expect(await fieldsOf(provider, tokens)).toEqual(['user_id', 'postal_code']);
});

test('unticking all that the app had removes it', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider);
  expect((await untickAll(provider, { scope_data: optional('profile') })).answer.error).toBe('access_denied');
  await logIn(provider);
  expect((await profile(provider, tokens.access_token)).body.error).toBe('invalid_token');
});

test("a device's page withdraws it too", async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider, { scope: 'profile postal_code' });
  const pair = (await codePair(provider, { scope: 'profile postal_code', scope_data: optional('postal_code') })).body;
  await (await enterCode(provider, pair.user_code)).press('Allow', { scope: null });
  expect(await fieldsOf(provider, tokens)).toEqual(['user_id', 'name', 'email']);
});

test('declining a new scope takes nothing back', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider, { scope: 'openid email' });
  await untickAll(provider, { scope: 'openid profile', scope_data: optional('profile'), prompt: undefined });
  expect(await fieldsOf(provider, tokens)).toEqual(['user_id', 'email']);
});
