import { describe, expect, test } from 'vitest';
import {
  authorize,
  authorizePath,
  logIn,
  news,
  openAs,
  pat,
  profile,
  refresh,
  rememberedVisitor,
  zoe,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';

const rowsOf = (page) => page.dom.querySelectorAll('.row').map((row) => row.structuredText);

test('the home page leads to the account and the console, through sign-in', async () => {
  const home = await new Visitor(await startProvider()).open('/');
  expect((await (await home.follow('Your Account')).submit(pat)).title).toBe('Your Account');
  const console = await home.follow('App Console');
  expect(console.text).toContain('Acme Shop');
  await console.press('Sign out');
  expect((await home.follow('Your Account')).title).toBe('Sign in');
});

test('an unticked sign-in serves the account for 12 hours', async () => {
  const provider = await startProvider();
  const account = await openAs(provider, pat, '/account');
  provider.advance(12 * 3600 - 1);
  expect((await account.visitor.open('/account')).title).toBe('Your Account');
  provider.advance(1);
  expect((await account.press('Save')).title).toBe('Sign in');
});

test('connected apps are listed, also without consent, and removing one ends its tokens alone', async () => {
  const provider = await startProvider();
  const [atShop, atNews, zoes] = [
    await logIn(provider, { scope: 'profile orders:read' }),
    await logIn(provider, { scope: 'profile:user_id' }, { client: news }),
    await logIn(provider, {}, { user: zoe }),
  ];
  const apps = await openAs(provider, pat, '/ap/adam');
  expect(rowsOf(apps).sort()).toEqual([
    expect.stringMatching(/Acme Shop.*By Acme, connected since \d+ \w+ \d{4}.*name and email.*order history/s),
    expect.stringMatching(/Globex News.*An id that identifies you/s),
  ]);

  expect(rowsOf(await apps.press('Remove Acme Shop'))).toHaveLength(1);
  expect([
    (await profile(provider, atShop.access_token)).status,
    (await refresh(provider, atShop.refresh_token)).status,
  ]).toEqual([400, 400]);
  for (const tokens of [atNews, zoes]) expect((await profile(provider, tokens.access_token)).status).toBe(200);
  expect((await (await new Visitor(provider).open(authorizePath())).submit(pat)).title).toBe(
    'Acme Shop would like access',
  );
});

test('name and postal code can be edited, with effect on the next profile read', async () => {
  const provider = await startProvider();
  const { access_token } = await logIn(provider, { scope: 'profile postal_code' });
  const account = await openAs(provider, pat, '/account');
  const refused = await account.press('Save', { name: '', postal_code: 'kept' });
  expect([refused.status, refused.field('postal_code').getAttribute('value')]).toEqual([400, 'kept']);
  await account.press('Save', { name: ' =Pat <b> ', postal_code: '' });
  expect((await profile(provider, access_token)).body).toEqual({
    user_id: expect.any(String),
    name: '=Pat <b>',
    email: pat.email,
  });
});

test('changing the password needs the present one, signs other browsers out, and sends a notice', async () => {
  const provider = await startProvider();
  const elsewhere = await rememberedVisitor(provider);
  const form = await openAs(provider, pat, '/account/password');
  const new_password = 'a brand new garden gate';
  expect((await form.press('Save', { password: 'wrong', new_password })).text).toContain('not the right password');
  expect((await form.press('Save', { password: pat.password, new_password: 'passwordpassword' })).text).toContain(
    'too common',
  );
  expect((await form.press('Save', { password: pat.password, new_password })).text).toContain(
    'Your password is changed',
  );
  expect((await elsewhere.open('/account')).title).toBe('Sign in');
  expect((await authorize(provider, {}, { user: { ...pat, password: new_password } })).answer).toHaveProperty('code');
  expect(await provider.newMail()).toMatchObject([{ subject: 'Your password was changed' }]);
});

test('an open browser is no way to guess the password at speed', async () => {
  const form = await openAs(await startProvider(), pat, '/account/delete');
  const statuses = [];
  for (let guess = 0; guess < 6; guess++) statuses.push((await form.press('Delete', { password: 'guess' })).status);
  expect(statuses).toEqual([400, 400, 400, 400, 400, 429]);
});

describe('changing the address', () => {
  const email = 'new@example.test';

  test('needs the password, waits for the new address, tells the old one, and keeps the user id', async () => {
    const provider = await startProvider();
    const { access_token } = await logIn(provider);
    const before = (await profile(provider, access_token)).body;
    await (await new Visitor(provider).open('/ap/forgot')).submit({ email: pat.email });
    const [reset] = await provider.newMail();
    const form = await openAs(provider, pat, '/account/email');
    expect((await form.press('Send link', { email, password: 'wrong' })).status).toBe(400);
    await form.press('Send link', { email, password: pat.password });
    const [mail] = await provider.newMail();
    expect([mail.to, (await profile(provider, access_token)).body]).toEqual([email, before]);
    expect((await (await new Visitor(provider).open(mail.link)).submit()).status).toBe(400);

    await (await form.visitor.open(mail.link)).press('Confirm');
    expect((await profile(provider, access_token)).body).toEqual({ ...before, email });
    expect(await provider.newMail()).toMatchObject([{ to: pat.email, text: expect.stringContaining(email) }]);
    expect((await new Visitor(provider).open(reset.link)).status).toBe(400);
  });

  test("to someone else's looks the same, and changes nothing", async () => {
    const provider = await startProvider();
    const form = await openAs(provider, pat, '/account/email');
    expect((await form.press('Send link', { email: zoe.email, password: pat.password })).text).toContain(
      'Check your mail',
    );
    expect(await provider.newMail()).toMatchObject([{ to: zoe.email, link: undefined }]);
  });
});

test("signed-in browsers are listed and can be ended, but only one's own", async () => {
  const provider = await startProvider();
  const phone = new Visitor(provider, { address: '10.1.2.3' });
  phone.headers['user-agent'] = 'Mozilla/5.0 (Android 14; Mobile; rv:140.0) Gecko/140.0 Firefox/140.0';
  await openAs(provider, pat, '/account', phone);
  const [laptop, zoes] = [await rememberedVisitor(provider), await rememberedVisitor(provider, zoe)];
  const page = await openAs(provider, pat, '/account/security');
  expect(rowsOf(page)).toContainEqual(expect.stringMatching(/Firefox on Android.*from 10\.1\.2\.3/s));
  const signedIn = () =>
    Promise.all(
      [phone, laptop, zoes, page.visitor].map(async (visitor) => (await visitor.open('/account')).title !== 'Sign in'),
    );

  const [{ id_hash }] = await provider.sql(
    'select id_hash from sessions join users on users.id = user_id where email = ?',
    zoe.email,
  );
  await page.press('Sign out Firefox', { browser: id_hash });
  await page.press('Sign out Firefox');
  expect(await signedIn()).toEqual([false, true, true, true]);
  await page.press('Sign out all others');
  expect(await signedIn()).toEqual([false, false, true, true]);
});

test('the download needs a recent sign-in, and holds the data but no hash', async () => {
  const provider = await startProvider();
  await logIn(provider);
  const { visitor } = await openAs(provider, pat, '/account');
  provider.advance(15 * 60);
  expect((await visitor.open('/account/data.json')).title).toBe('Sign in');
  const again = await visitor.open('/account/data');
  expect(again.field('email').getAttribute('value')).toBe(pat.email);
  const file = await (await again.submit({ password: pat.password })).follow('Download the file');
  expect(file.headers.get('content-disposition')).toContain('attachment');
  expect(JSON.parse(file.html)).toMatchObject({
    account: { email: pat.email, postalCode: '02134' },
    connectedApps: [{ name: 'Acme Shop' }],
    companies: ['Acme'],
  });
  expect(file.html).not.toContain('argon2');
});

test('deleting the account ends everything, unless that would leave apps without an owner', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider, {}, { user: zoe });
  const remove = async (user) =>
    (await openAs(provider, user, '/account/delete')).press('Delete', { password: user.password });
  expect((await remove(pat)).text).toContain('You are the only member of Acme');
  expect((await remove(zoe)).title).toBe('Your account is deleted');
  expect((await refresh(provider, tokens.refresh_token)).status).toBe(400);
  expect(await provider.newMail()).toMatchObject([{ to: zoe.email, subject: 'Your account was deleted' }]);
  await provider.restart();
  // As a word, since a random hash may hold those letters.
  expect(JSON.stringify(await provider.dump())).not.toMatch(/(?<![\w-])zoe(?![\w-])/);
});
