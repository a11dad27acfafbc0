import { decodeJwt } from 'jose';
import { describe, expect, test } from 'vitest';
import { android, authorizePath, DAY, exchange, logIn, pkce, profile, refresh } from '../support/people/flows.js';
import { ada, begin, handOffSettings, handOver, requestOn } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider(handOffSettings);
let lastId = 0;
const someone = (more) => ({ ...ada, accountId: `person-${++lastId}`, ...more });
const seconds = () => Math.floor(provider.now / 1000);

test('the site is told who is asking, and the app gets the account that the site names', async () => {
  const request = await begin(provider, {
    scope: 'profile postal_code',
    state: 'kept',
    login_hint: 'ada@example.test',
    ui_locales: 'de-CH en',
  });
  expect(request.id).toMatch(/^[\w-]{32,128}$/);
  expect(await request.read()).toEqual({
    application: { id: expect.stringContaining('application'), name: 'Acme Shop' },
    clientId: 'shop-web',
    scopes: ['profile', 'postal_code'],
    prompt: [],
    maxAge: null,
    loginHint: 'ada@example.test',
    locale: 'de-CH',
    expiresAt: new Date(provider.now + 30 * 60_000).toISOString(),
  });
  const consent = await request.accept(someone({ postalCode: '02134' }));
  expect(consent.text).toContain('Ada Lovelace');
  const { code, state } = (await consent.submit()).answer;
  expect(state).toBe('kept');
  expect((await profile(provider, (await exchange(provider, code)).body.access_token)).body).toEqual({
    user_id: expect.any(String),
    name: ada.name,
    email: ada.email,
    postal_code: '02134',
  });
});

test('a rejection gives the app access_denied with its state', async () => {
  const { answer } = await (await begin(provider, { state: 'a b&c' })).reject();
  expect(answer).toMatchObject({ error: 'access_denied', state: 'a b&c' });
});

test('every login goes to the site again, unless it said to remember', async () => {
  const [forgotten, remembered] = [new Visitor(provider), new Visitor(provider)];
  await handOver(provider, someone(), {}, forgotten);
  await handOver(provider, someone({ remember: true }), {}, remembered);
  expect((await forgotten.open(authorizePath())).location).toContain('login_request=');
  expect((await remembered.open(authorizePath())).title).toBe('Continue to Acme Shop');
});

test('a login that the site passed unseen needs a click, but for a web app that the user has allowed', async () => {
  const account = someone();
  const idOnly = { scope: 'profile:user_id' };
  const first = await (await begin(provider, idOnly)).accept(account);
  expect(first.title).toBe('Continue to Acme Shop');
  await first.submit();
  expect((await (await begin(provider, idOnly)).accept(account)).answer).toHaveProperty('code');
  const onPhone = await begin(provider, authorizePath({ ...idOnly, ...pkce().challenge }, android));
  expect((await onPhone.accept(account)).title).toBe('Continue to Acme Shop');
});

test('the account that the site names wins over the one that the browser had', async () => {
  const visitor = new Visitor(provider);
  await handOver(provider, someone(), {}, visitor);
  const tokens = await handOver(provider, someone({ name: 'Grace' }), {}, visitor);
  expect((await profile(provider, tokens.access_token)).body.name).toBe('Grace');
  expect((await visitor.open('/account')).text).toContain('Grace');
});

test('two tabs finish in either order, each with its own state', async () => {
  const [visitor, account] = [new Visitor(provider), someone()];
  const first = await begin(provider, { state: 'first' }, visitor);
  const second = await begin(provider, { state: 'second' }, visitor);
  const pages = [await second.accept(account), await first.accept(account)];
  const answers = [(await pages[0].submit()).answer, (await pages[1].submit()).answer];
  expect(answers).toMatchObject([
    { state: 'second', code: expect.any(String) },
    { state: 'first', code: expect.any(String) },
  ]);
});

test('"use another account" asks the site to choose, even for a remembered browser', async () => {
  const consent = await (await begin(provider, { state: 'kept' })).accept(someone({ remember: true }));
  const request = requestOn(provider, await consent.press('Use another account'));
  expect((await request.read()).prompt).toEqual(['login', 'select_account']);
  const next = await request.accept(someone({ name: 'Grace' }));
  expect(next.text).toContain('Grace');
  expect((await next.submit()).answer.state).toBe('kept');
});

describe('prompt=none', () => {
  const silent = { scope: 'openid profile', prompt: 'none', state: 'kept' };

  test('goes through the site, and shows no page', async () => {
    const account = someone();
    await handOver(provider, account, { scope: silent.scope });
    const request = await begin(provider, silent);
    expect((await request.read()).prompt).toEqual(['none']);
    expect((await request.accept(account)).answer).toMatchObject({ code: expect.any(String), state: 'kept' });
  });

  test('says what is lacking', async () => {
    expect((await (await begin(provider, silent)).reject()).answer.error).toBe('login_required');
    expect((await (await begin(provider, silent)).accept(someone())).answer.error).toBe('consent_required');
  });

  test('answers the app also where the browser has lost its cookie, as in a frame', async () => {
    const wayBack = await (await begin(provider, silent)).wayBack('accept', someone());
    expect((await new Visitor(provider).open(wayBack)).answer).toMatchObject({
      error: 'login_required',
      state: 'kept',
    });
  });
});

describe('the age of a sign-in', () => {
  test("the ID token has the site's time and methods, also after a refresh", async () => {
    const authTime = seconds() - 3 * DAY;
    const tokens = await handOver(provider, someone({ authTime, amr: ['pwd', 'hwk'] }), { scope: 'openid' });
    for (const { id_token } of [tokens, (await refresh(provider, tokens.refresh_token)).body])
      expect(decodeJwt(id_token)).toMatchObject({ auth_time: authTime, amr: ['pwd', 'hwk'] });
  });

  test('no method is claimed that the site did not name', async () => {
    expect(decodeJwt((await handOver(provider, someone(), { scope: 'openid' })).id_token)).not.toHaveProperty('amr');
  });

  test.each([
    [{ prompt: 'login' }, { prompt: ['login'] }],
    [{ max_age: '60' }, { maxAge: 60 }],
    [{ max_age: '0' }, { maxAge: 0 }],
  ])('%o sends a remembered browser to the site, and takes no older sign-in', async (params, told) => {
    const [visitor, account] = [new Visitor(provider), someone({ remember: true })];
    await handOver(provider, account, { scope: 'openid' }, visitor);
    provider.advance(120);
    const stale = await begin(provider, { scope: 'openid', ...params }, visitor);
    expect(await stale.read()).toMatchObject(told);
    expect((await stale.accept({ ...account, authTime: seconds() - 120 })).answer.error).toBe('login_required');
    const { id_token } = await handOver(provider, account, { scope: 'openid', ...params }, visitor);
    expect(decodeJwt(id_token).auth_time).toBe(seconds());
  });
});

test('an account with nothing but an id logs in, and its profile leaves the rest out', async () => {
  const tokens = await handOver(provider, { accountId: 'bare' }, { scope: 'openid profile email postal_code' });
  expect(Object.keys((await profile(provider, tokens.access_token)).body)).toEqual(['user_id']);
  for (const claim of ['name', 'email', 'email_verified']) expect(decodeJwt(tokens.id_token)).not.toHaveProperty(claim);
});

test('a required confirmation of the address does not stop an account that the site vouches for', async () => {
  const strict = await startProvider({ ...handOffSettings, emailVerification: 'required', signUp: 'closed' });
  expect(await handOver(strict, { ...ada, emailVerified: false })).toHaveProperty('access_token');
});

test('the tokens of a password login outlive the switch to a hand-off', async () => {
  const switching = await startProvider();
  const { refresh_token } = await logIn(switching);
  await switching.restart(handOffSettings);
  expect((await refresh(switching, refresh_token)).status).toBe(200);
});
