import { decodeJwt } from 'jose';
import { describe, expect, test } from 'vitest';
import { succeed } from '../support/operator.js';
import { enrol } from '../support/people/authenticator.js';
import { authorizePath, exchange, form, logIn, openAs, pat, profile, zoe } from '../support/people/flows.js';
import { admin } from '../support/people/hand-off.js';
import { grace, startWithProviders } from '../support/people/providers.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

test('a button leads to the provider, with PKCE and a nonce, and on to the app', async () => {
  const { foyer, corp, leave } = await startWithProviders();
  const form = await new Visitor(foyer).open(authorizePath());
  expect(form.dom.querySelector('button[type=submit][name=provider][value=corp]').text).toBe('Continue with Corp ID');
  expect((await form.submit(pat)).title).toContain('Acme Shop');

  const consent = await corp.pass(await leave(), grace);
  expect(corp.asked[0]).toMatchObject({
    code_challenge_method: 'S256',
    nonce: expect.any(String),
    scope: 'openid email profile',
  });
  const { code, state } = (await consent.submit()).answer;
  expect(state).toBe('kept');
  const { access_token } = (await exchange(foyer, code)).body;
  expect((await profile(foyer, access_token)).body).toMatchObject({ name: grace.name, email: grace.email });
});

test('a second Foyer serves as the provider', async () => {
  const upstream = await startProvider({
    seed: seedWith(({ web }) => web.returnUrls.push('http://127.0.0.1/ap/providers/parent/callback')),
  });
  const entry = {
    id: 'parent',
    name: 'Parent',
    issuer: `${upstream.url}/`,
    clientId: 'shop-web',
    clientSecret: 'shop-secret-for-local-use-only',
  };
  const foyer = await startProvider({
    passwordLogin: 'off',
    seed: seedWith(({ seed }) => Object.assign(seed, { providers: [entry] })),
  });
  const visitor = new Visitor(foyer);
  const there = await new Visitor(upstream).open(
    (await visitor.open(authorizePath({ scope: 'openid profile email' }))).location,
  );
  const consent = await visitor.open((await (await there.submit(pat)).submit()).location);
  const { id_token } = (await exchange(foyer, (await consent.submit()).answer.code)).body;
  expect(decodeJwt(id_token)).toMatchObject({
    iss: foyer.url,
    name: 'Pat Example',
    email: pat.email,
    email_verified: true,
    amr: ['pwd'],
  });
});

describe('an account', () => {
  test('is keyed on issuer and subject, follows the provider, and is never joined by its address', async () => {
    const { foyer, upstreams, profileOf } = await startWithProviders({ ids: ['corp', 'other'] });
    const first = await profileOf(grace);
    const moved = await profileOf({ ...grace, name: 'Grace B.', email: pat.email });
    expect(moved).toEqual({ user_id: first.user_id, name: 'Grace B.', email: pat.email });
    const others = [
      await profileOf({ ...grace, sub: 'u-2' }),
      await profileOf(grace, upstreams[1]),
      (await profile(foyer, (await logIn(foyer)).access_token)).body,
    ];
    expect(new Set([first, ...others].map(({ user_id }) => user_id)).size).toBe(4);
  });

  test('needs nothing but a subject, and an unusable field blocks nothing', async () => {
    const { profileOf } = await startWithProviders();
    expect(Object.keys(await profileOf({ sub: 'bare', email: 'no address', name: { odd: true } }))).toEqual([
      'user_id',
    ]);
  });

  test('is made once when two tabs come back together', async () => {
    const { foyer, corp, leave } = await startWithProviders();
    const pages = [await leave('/account'), await leave('/account')];
    const waysBack = [await corp.wayBackFrom(pages[0], grace), await corp.wayBackFrom(pages[1], grace)];
    const arrived = await Promise.all(pages.map(({ visitor }, index) => visitor.open(waysBack[index])));
    expect([arrived.map(({ title }) => title), await foyer.count('users')]).toEqual([
      ['Your Account', 'Your Account'],
      3,
    ]);
  });

  test('gets just the listed claims, and loses one that the provider drops', async () => {
    const { foyer, signIn } = await startWithProviders({ entry: { accountIdClaim: 'staff_id', claims: ['groups'] } });
    const claims = async () => (await admin(foyer, 'GET', '/users/77')).body.claims;
    await signIn({ ...grace, staff_id: 77, groups: ['navy'], salary: 1 });
    expect(await claims()).toEqual({ groups: ['navy'] });
    await admin(foyer, 'PATCH', '/users/77', { claims: { groups: ['navy'], plan: 'pro' } });
    await signIn({ ...grace, staff_id: 77 });
    expect(await claims()).toEqual({ plan: 'pro' });
  });

  test('that is disabled gets a page that says so', async () => {
    const { foyer, signIn } = await startWithProviders({ entry: { accountIdClaim: 'sub' } });
    await admin(foyer, 'POST', '/users', { accountId: grace.sub, disabled: true });
    expect((await signIn(grace)).title).toBe('This account has been disabled');
  });
});

describe('accountIdClaim', () => {
  const entry = { accountIdClaim: 'staff_id' };
  const asPat = { ...grace, staff_id: 'pat-7' };

  test('finds an imported account, which keeps its user id, and no second subject can take it', async () => {
    const { foyer, profileOf, signIn } = await startWithProviders({ entry, signUp: 'closed' });
    const own = (await profile(foyer, (await logIn(foyer)).access_token)).body;
    expect(await profileOf(asPat)).toEqual(own);
    expect((await signIn({ ...asPat, sub: 'u-2' })).title).toBe('Your account is linked to another');
  });

  test('links for good, with a notice, and no other account can link that identity', async () => {
    const { foyer, corp, signIn } = await startWithProviders({ entry });
    const zoes = await corp.pass(await (await openAs(foyer, zoe, '/account/security')).press('Link'), asPat);
    expect(zoes.status).toBe(409);
    const page = await signIn(asPat, '/account/security');
    expect((await foyer.newMail()).map(({ to }) => to)).toEqual([pat.email]);
    expect(page.text).not.toContain('Unlink');
    const body = form({ csrf: page.field('csrf').getAttribute('value'), provider: 'corp' });
    const refused = await page.visitor.open('/account/security/providers/unlink', {
      method: 'POST',
      body,
      headers: { origin: foyer.url },
    });
    expect(refused.status).toBe(409);
    expect(await succeed(foyer, 'users', 'reset-second-factor', pat.email)).toContain(`${corp.issuer} can still open`);
  });

  test('never moves the address that an account has a password with, even while passwords are off', async () => {
    const { profileOf } = await startWithProviders({ entry, passwordLogin: 'off' });
    expect((await profileOf(asPat)).email).toBe(pat.email);
  });

  test("still meets the account's own second factor", async () => {
    const { foyer, signIn } = await startWithProviders({ entry });
    const { nextCode } = await enrol(foyer, pat);
    const page = await signIn(asPat);
    expect((await page.visitor.open('/account')).title).toBe('Sign in');
    expect((await page.submit({ code: nextCode() })).title).toBe('Your Account');
  });

  test('that is missing signs nobody in, and the log names it', async () => {
    const { foyer, signIn } = await startWithProviders({ entry });
    expect((await signIn(grace)).title).toBe('Signing in with Corp ID did not work');
    expect(foyer.logs.join('')).toContain('staff_id');
  });
});

test('closed sign-up makes no account, and lets a known one in', async () => {
  const { foyer, options, signIn } = await startWithProviders();
  await signIn(grace);
  await foyer.restartInPlace({ ...options, signUp: 'closed' });
  expect((await signIn(grace)).title).toBe('Your Account');
  const page = await signIn({ ...grace, sub: 'stranger' });
  expect([page.status, page.title, await foyer.count('users')]).toEqual([403, 'New accounts cannot be made here', 3]);
});

describe('with password login off', () => {
  test('one provider is gone to at once, and told what the app asked for', async () => {
    const { foyer, corp } = await startWithProviders({ passwordLogin: 'off' });
    const page = await new Visitor(foyer).open(
      authorizePath({ scope: 'openid', prompt: 'login', login_hint: grace.email, ui_locales: 'de' }),
    );
    expect((await corp.pass(page, grace)).title).toContain('Acme Shop');
    expect(corp.asked[0]).toMatchObject({ prompt: 'login', login_hint: grace.email, ui_locales: 'de' });
  });

  test('cancelling there goes back to the app', async () => {
    const { corp, leave } = await startWithProviders({ passwordLogin: 'off' });
    expect((await corp.pass(await leave(), undefined)).answer).toMatchObject({ error: 'access_denied', state: 'kept' });
  });

  test('several are offered, with no form, and a posted password does nothing', async () => {
    const { foyer } = await startWithProviders({ ids: ['corp', 'other'], passwordLogin: 'off' });
    const page = await new Visitor(foyer).open('/account');
    expect([page.field('password'), page.dom.querySelectorAll('[name=provider]').length]).toEqual([null, 2]);
    expect(page.text).not.toMatch(/Create an account|Forgot|passkey/);
    for (const button of page.dom.querySelectorAll('[name=provider]')) button.removeAttribute('name');
    expect((await page.submit(pat)).title).toBe('Sign in');
    expect(await foyer.count('sessions')).toBe(0);
  });
});

test('a sign-in that the provider passes unseen is as old as it says, or else not recent', async () => {
  const { foyer, corp, leave, signIn } = await startWithProviders({ passwordLogin: 'off' });
  const unasked = await leave('/account/delete');
  unasked.location = unasked.location.replace(/&max_age=\d+/, '');
  const again = await corp.pass(unasked, grace);
  expect(again.location).toContain('prompt=login');
  expect((await corp.pass(again, grace)).title).toMatch(/^Delete/);

  foyer.advance(20 * 60);
  expect((await signIn(grace, '/account/delete')).location).toContain('prompt=login');
});

test('a provider that leaves the seed takes its sessions with it', async () => {
  const { foyer, options, signIn } = await startWithProviders();
  const { visitor } = await signIn(grace);
  await foyer.restartInPlace({ ...options, seed: { ...options.seed, providers: [] } });
  expect((await visitor.open('/account')).title).toBe('Sign in');
});
