import { expect, test } from 'vitest';
import { searchUsers } from '../../src/operator/support/search.js';
import { enrol } from '../support/people/authenticator.js';
import { logIn, openAs, pat, profile, refresh, rememberedVisitor, zoe } from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { asAdmin, asSupport, pageAbout, seedWithAdmins } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const start = (options) => startProvider({ seed: seedWithAdmins(), ...options });
const signIn = async (visitor, user) => (await visitor.open('/account')).submit(user);

const many = sharedProvider({ seed: seedWithAdmins(), adminKey: ADMIN_KEY });
const people = [
  { accountId: 'crm/1001', name: 'Ana María Ibáñez', email: 'a.m@Straße.test', username: 'Nita' },
  { accountId: '1002', name: 'Łukasz O’Neil-Søren', email: "o'neil+shop@acme.example" },
  { accountId: '1003', name: '山田 太郎', email: '100%_sure@acme.example' },
  { accountId: '1004', name: 'ΟΔΥΣΣΕΥΣ <b>Bold</b>' },
];
let added;

test.for([
  ['ibanez', 'crm/1001'],
  ['  ANA  maria ', 'crm/1001'],
  ['Ibáñez, Ana', 'crm/1001'],
  ['ana ibanez', 'crm/1001'],
  ['A.M@straße.test', 'crm/1001'],
  ['Ana <a.m@straße.test>,', 'crm/1001'],
  ['mailto:a.m@straße.test', 'crm/1001'],
  ['\u200Fa.m@', 'crm/1001'],
  ['nita', 'crm/1001'],
  ['crm/1001', 'crm/1001'],
  ['id:1002', '1002'],
  ['lukasz', '1002'],
  ['soren', '1002'],
  ["o'neil+shop@acme.example.", '1002'],
  ['太郎', '1003'],
  ['100%_', '1003'],
  ['οδυσσευς', '1004'],
  ['@acme.example', '1002 1003'],
  ['ａｃｍｅ', '1002 1003'],
  ['%', '1003', ''],
  ['maria', 'crm/1001', ''],
  ['shop@acme', '1002', ''],
  ['nobody', ''],
  ['\u0000', ''],
])('a search for %j finds %j', async ([typed, amongFew, amongMany = amongFew]) => {
  added ??= Promise.all(people.map((person) => admin(many, 'POST', '/users', person)));
  await added;
  const idsFound = async (few) =>
    (await searchUsers(many.server.deps, typed, few)).users
      .map(({ accountId }) => accountId)
      .sort()
      .join(' ');
  expect([await idsFound(), await idsFound(0)]).toEqual([amongFew, amongMany]);
});

test('a changed name is found by its new words alone, and shown as text', async () => {
  await admin(many, 'POST', '/users', { accountId: 'renamed', name: 'Before Marriage' });
  await admin(many, 'PATCH', '/users/renamed', { name: '<i>After</i> Wedding' });
  const page = await asSupport(many, '/admin/users');
  expect((await page.visitor.open('/admin/users?search=marriage')).text).toContain('Nobody matches');
  const found = await page.visitor.open('/admin/users?search=wedding');
  expect((await found.follow('Wedding')).title).toBe('<i>After</i> Wedding');
});

test('the list goes through every user once, newest first', async () => {
  const provider = await start({ adminKey: ADMIN_KEY });
  provider.advance(1);
  for (let index = 0; index < 35; index++) await admin(provider, 'POST', '/users', { name: `Person ${index}` });
  const first = await asAdmin(provider, '/admin/users');
  const second = await first.follow('Older users');
  const names = [first, second].flatMap((page) =>
    page.dom
      .querySelector('.rows')
      .querySelectorAll('strong bdi')
      .map(({ text }) => text),
  );
  expect(new Set(names).size).toBe(39);
  expect(names.slice(0, 35).every((name) => name.startsWith('Person'))).toBe(true);
  expect(second.text).not.toContain('Older users');
});

test('support sees that wrong passwords hold someone up, in a new browser or their own, and lifts that', async () => {
  const provider = await start();
  const own = new Visitor(provider);
  await (await signIn(own, pat)).press('Sign out');
  for (const visitor of [new Visitor(provider), own]) {
    for (let guess = 0; guess < 5; guess++) await signIn(visitor, { ...pat, password: 'not-it' });
    expect((await signIn(visitor, pat)).status).toBe(429);
    const page = await pageAbout(await asSupport(provider), pat.email);
    expect(page.text).toContain('Too many wrong passwords');
    expect((await page.press('Lift the wait')).text).toContain('Nothing here keeps them from signing in');
    expect((await signIn(visitor, pat)).title).toBe('Your Account');
  }
});

test('support lifts a wait for codes, and then resets the second factor', async () => {
  const provider = await start();
  const { page: enrolled, nextCode } = await enrol(provider, pat);
  let form = await signIn(new Visitor(provider), pat);
  for (let guess = 0; guess < 6; guess++) form = await form.submit({ code: '000000' });
  expect(form.status).toBe(429);

  const page = await pageAbout(await asSupport(provider), pat.email);
  expect(page.text).toMatch(/Too many wrong codes[\s\S]*Recovery codes left: 10/);
  await page.press('Lift the wait');
  expect((await form.submit({ code: '000000' })).status).toBe(400);
  expect((await form.submit({ code: nextCode() })).title).toBe('Your Account');

  await (await page.follow('Reset the second factor')).press('Reset');
  expect((await enrolled.visitor.open('/account')).title).toBe('Sign in');
  expect((await signIn(new Visitor(provider), pat)).title).toBe('Your Account');
});

test('a reset link from support arrives though a stranger has used the allowance up, and confirms the address', async () => {
  const seed = seedWithAdmins(({ seed }) => Object.assign(seed.users[1], { emailVerified: false }));
  const provider = await start({ seed, emailVerification: 'required' });
  const forgot = await (await new Visitor(provider).open('/account')).follow('Forgot');
  for (let ask = 0; ask < 3; ask++) await forgot.submit({ email: zoe.email });
  await provider.newMail();

  const page = await pageAbout(await asSupport(provider), zoe.email);
  expect(page.text).toMatch(/The address is not confirmed[\s\S]*Too many links were asked for/);
  await page.press('Send a reset link');
  const [mail] = await provider.newMail();
  const password = 'a-wholly-new-phrase-17';
  await (await new Visitor(provider).open(mail.link)).submit({ password });
  expect((await signIn(new Visitor(provider), { ...zoe, password })).title).toBe('Your Account');
});

test('disabling, signing out, removing an app and deleting each end what they say, and are put down to who did them', async () => {
  const provider = await start();
  const browser = await rememberedVisitor(provider, zoe);
  const tokens = await logIn(provider, {}, { visitor: browser });
  const works = async () => (await profile(provider, tokens.access_token)).status === 200;
  let page = await pageAbout(await asSupport(provider), zoe.email);
  expect(page.text).toContain((await profile(provider, tokens.access_token)).body.user_id);

  page = await page.press('Sign out everywhere');
  expect([(await browser.open('/account')).title, await works()]).toEqual(['Sign in', true]);
  page = await page.press('Disable');
  expect([page.text.includes('The account is disabled'), await works()]).toEqual([true, false]);
  page = await page.press('Enable');
  expect(await works()).toBe(true);
  page = await (await page.follow('Remove')).press('Remove');
  expect((await refresh(provider, tokens.refresh_token)).body.error).toBe('invalid_grant');

  await (await page.follow('Delete')).press('Delete');
  expect((await page.visitor.open(page.url)).status).toBe(404);
  const events = await provider.server.deps.store.audit.find({ event: 'admin-page', since: 0, limit: 10 });
  expect(events.map(({ actor, subject }) => `${actor} ${subject}`).sort()).toEqual(
    ['delete', 'disable', 'enable', 'remove-app', 'sign-out'].map((action) => `id:sam users ${action}`),
  );
});

test('deleting needs a recent sign-in, and is refused for the only member of a company', async () => {
  const provider = await start();
  const asked = await (await pageAbout(await asAdmin(provider), pat.email)).follow('Delete');
  const refused = await asked.press('Delete');
  expect([refused.status, refused.text]).toEqual([409, expect.stringContaining('only member of')]);

  const stale = await (await pageAbout(asked, zoe.email)).follow('Delete');
  provider.advance(16 * 60);
  expect((await stale.press('Delete')).title).toBe('Sign in');
  expect((await openAs(provider, zoe, '/account')).title).toBe('Your Account');
});
