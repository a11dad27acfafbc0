import { expect, test } from 'vitest';
import {
  authorizePath,
  codeFor,
  codePair,
  DAY,
  enterCode,
  exchange,
  logIn,
  openAs,
  pat,
  poll,
  post,
  profile,
  refresh,
  shop,
  zoe,
} from '../support/people/flows.js';
import { seedWith, startProvider } from '../support/provider.js';

const asking = (scope, ...optional) => ({
  scope,
  scope_data: JSON.stringify(Object.fromEntries(optional.map((name) => [name, { essential: false }]))),
});
const usual = asking('profile postal_code', 'postal_code');
const appsOf = (provider, user = pat) => openAs(provider, user, '/ap/adam');
const offeredOn = (page) => page.dom.querySelectorAll('[name=scope]').map((input) => input.getAttribute('value'));
const fieldsOf = async (provider, { access_token }) => Object.keys((await profile(provider, access_token)).body);
const today = ({ now }) => new Date(now).toLocaleDateString('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

test('the last use is shown to the day, follows each kind of use, and outlasts a restart', async () => {
  const provider = await startProvider();
  const code = await codeFor(provider);
  expect((await appsOf(provider)).text).toContain('No use recorded yet');
  const { refresh_token } = (await exchange(provider, code)).body;
  expect((await appsOf(provider)).text).toContain(`Last used ${today(provider)}`);

  for (const use of [
    (token) => profile(provider, token),
    (token) => post(provider, '/auth/o2/introspect', { ...shop, token }),
  ]) {
    // The token is issued just before midnight, and used just after.
    provider.advance(2 * DAY - ((provider.now / 1000) % DAY) - 60);
    provider.now = Math.round(provider.now);
    const { access_token } = (await refresh(provider, refresh_token)).body;
    expect((await appsOf(provider)).text).toContain(`Last used ${today(provider)}`);
    provider.advance(120);
    await use(access_token);
    expect((await appsOf(provider)).text).toContain(`Last used ${today(provider)}`);
  }

  const last = today(provider);
  await provider.restart();
  provider.advance(3 * DAY);
  expect((await refresh(provider, refresh_token, { client_secret: 'wrong' })).status).toBe(401);
  expect((await appsOf(provider)).text).toContain(`Last used ${last}`);
});

test('a withdrawn scope leaves tokens, codes and device approvals, and the app stays', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider, usual);
  const others = await logIn(provider, usual, { user: zoe });
  const code = await codeFor(provider, usual);
  const pair = (await codePair(provider, usual)).body;
  await (await enterCode(provider, pair.user_code)).press('Allow');

  const page = await appsOf(provider);
  expect(offeredOn(page)).toEqual(['postal_code']);
  const after = await page.press('Withdraw');
  expect(after.text).toMatch(/That access is withdrawn.*Acme Shop/s);
  expect(offeredOn(after)).toEqual([]);
  expect((await page.press('Withdraw')).status).toBe(200);

  expect(await fieldsOf(provider, tokens)).toEqual(['user_id', 'name', 'email']);
  for (const answer of [refresh(provider, tokens.refresh_token), exchange(provider, code), poll(provider, pair)])
    expect((await answer).body.scope).toBe('profile');
  expect((await refresh(provider, others.refresh_token)).body.scope).toBe('profile postal_code');
  expect((await openAs(provider, pat, authorizePath(usual))).title).toContain('would like more access');
});

test('what the app has since called essential cannot be withdrawn', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider, usual);
  const page = await appsOf(provider);
  await logIn(provider, asking('profile postal_code'));
  for (const scope of ['postal_code', 'profile'])
    expect(await page.press('Withdraw', { scope })).toMatchObject({
      status: 409,
      text: expect.stringContaining('remove the app'),
    });
  expect(await fieldsOf(provider, tokens)).toContain('postal_code');
});

test.each([
  ['that an essential one also reads', asking('profile email', 'email'), []],
  ['that is all the app has', asking('profile', 'profile'), []],
  ['that needs no consent', asking('openid profile', 'openid'), []],
  ['that reads more than an essential one', asking('profile email', 'profile'), ['profile']],
])('an optional scope %s', async (_name, request, offered) => {
  const provider = await startProvider();
  await logIn(provider, request);
  expect(offeredOn(await appsOf(provider))).toEqual(offered);
});

test('an optional scope that reads the same data goes too', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider, asking('openid profile email', 'profile', 'email'));
  await (await appsOf(provider)).press('Withdraw', { scope: 'email' });
  expect(await fieldsOf(provider, tokens)).toEqual(['user_id']);
});

test("the operator's own app, which would get it back unasked, offers none", async () => {
  const provider = await startProvider({ seed: seedWith(({ shop }) => Object.assign(shop, { firstParty: true })) });
  await logIn(provider, usual);
  expect(offeredOn(await appsOf(provider))).toEqual([]);
});
