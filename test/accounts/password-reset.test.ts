import { expect, test } from 'vitest';
import {
  authorize,
  authorizePath,
  exchange,
  logIn,
  openAs,
  pat,
  profile,
  rememberedVisitor,
  robin,
  signUp,
  zoe,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

const password = 'a brand new garden gate';
const DEAD = 'This link no longer works';

async function askForReset(provider, email, visitor = new Visitor(provider)) {
  const page = await (await (await visitor.open(authorizePath({ state: 'kept' }))).follow('Forgot')).submit({ email });
  return { page, mails: await provider.newMail() };
}

const linkFor = async (provider, email) =>
  (await askForReset(provider, email)).mails.find(({ link }) => link.includes('reset')).link;

test('a reset survives a mail scanner, works once, ends other sessions, and leads back to the login under way', async () => {
  const provider = await startProvider();
  const elsewhere = await rememberedVisitor(provider);
  const tokens = await logIn(provider);
  const link = await linkFor(provider, ' Pat@Example.test ');
  const earlier = await linkFor(provider, pat.email);
  for (const method of ['HEAD', 'GET']) expect((await fetch(link, { method })).status).toBe(200);

  const form = await new Visitor(provider).open(`${link}.`);
  expect((await form.submit({ password: 'short' })).text).toContain('too short');
  const done = await form.submit({ password });
  expect(done.dom.querySelector('.aside a').getAttribute('href')).toBe('https://shop.example.test');
  expect((await (await done.follow('Continue to Acme Shop')).press('Continue')).answer).toMatchObject({
    state: 'kept',
    code: expect.any(String),
  });

  for (const used of [link, earlier]) expect((await new Visitor(provider).open(used)).title).toBe(DEAD);
  expect((await elsewhere.open(authorizePath())).title).toBe('Sign in');
  expect((await authorize(provider, {}, { user: pat })).status).toBe(400);
  expect((await profile(provider, tokens.access_token)).status).toBe(200);
  expect(await provider.newMail()).toMatchObject([{ to: pat.email, subject: 'Your password was changed' }]);
});

test('of simultaneous uses of a link, one wins', async () => {
  const provider = await startProvider();
  const form = await new Visitor(provider).open(await linkFor(provider, pat.email));
  const pages = await Promise.all([1, 2, 3].map((number) => form.submit({ password: `${password} ${number}` })));
  expect(pages.filter(({ title }) => title === DEAD)).toHaveLength(2);
});

test('a link lasts an hour, and fits no other page', async () => {
  const provider = await startProvider();
  const link = await linkFor(provider, pat.email);
  expect((await new Visitor(provider).open(link.replace('reset', 'verify'))).title).toBe(DEAD);
  const form = await new Visitor(provider).open(link);
  provider.advance(3600);
  expect((await form.submit({ password })).title).toBe(DEAD);
  await provider.server.background.sweep.run();
  expect(await provider.count('links')).toBe(0);
});

test('it offers to remove all connected apps', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider);
  const done = await (await new Visitor(provider).open(await linkFor(provider, pat.email))).submit({
    password,
    remove_apps: 'on',
  });
  expect(done.text).toContain('all connected apps were removed');
  expect((await profile(provider, tokens.access_token)).status).toBe(400);
});

test('where the address was never confirmed, whoever registered it loses apps, session and a change of address', async () => {
  const provider = await startProvider();
  const consent = await signUp(provider);
  const tokens = (await exchange(provider, (await consent.press('Allow')).answer.code)).body;
  await (await consent.visitor.open('/account/email')).submit({
    email: 'stranger@example.test',
    password: robin.password,
  });
  const move = (await provider.newMail()).find(({ to }) => to === 'stranger@example.test');

  const form = await new Visitor(provider).open(await linkFor(provider, robin.email));
  expect(form.field('remove_apps')).toBeNull();
  await form.submit({ password });
  expect((await profile(provider, tokens.access_token)).status).toBe(400);
  expect((await consent.visitor.open(move.link)).title).toBe(DEAD);
  expect((await openAs(provider, { ...robin, password }, '/account')).dom.querySelector('.badge').text).toBe(
    'Confirmed',
  );
});

test('it never reveals who has an account, not even at the limit that stops a flood', async () => {
  const provider = await startProvider();
  const visitor = new Visitor(provider);
  const seen = [];
  for (let round = 0; round < 5; round++) {
    const [known, unknown] = [
      await askForReset(provider, pat.email, visitor),
      await askForReset(provider, 'who@example.test', visitor),
    ];
    expect(unknown.page.html.replaceAll('who@', 'pat@')).toBe(known.page.html);
    seen.push([known.page.status, known.mails.length, unknown.mails.length].join());
  }
  expect(seen).toEqual(['200,1,0', '200,1,0', '200,1,0', '429,0,0', '429,0,0']);
});

test("other mail to an address does not use up its owner's resets", async () => {
  const provider = await startProvider();
  const form = await openAs(provider, zoe, '/account/email');
  for (let time = 0; time < 4; time++) await form.press('Send link', { email: pat.email, password: zoe.password });
  await provider.newMail();
  expect((await askForReset(provider, pat.email)).mails).toMatchObject([{ subject: 'Reset your password' }]);
});

test.each([true, false])(
  'resets for addresses without an account hold up none for a tagged one that has (confirmed: %s)',
  async (emailVerified) => {
    const user = { ...robin, email: 'sam+shop@example.test', emailVerified };
    const provider = await startProvider({ seed: seedWith(({ seed }) => seed.users.push(user)) });
    for (const tag of 'abcd') await askForReset(provider, `sam+${tag}@example.test`);
    expect((await askForReset(provider, user.email)).mails).toMatchObject([{ to: user.email }]);
  },
);

test("a stranger's accounts under tags of one address cannot flood it with resets, or hold up its owner's", async () => {
  const account = (tag, emailVerified) => ({ ...robin, email: `sam+${tag}@example.test`, emailVerified });
  const users = [...[...'abcde'].map((tag) => account(tag, false)), account('shop', true)];
  const provider = await startProvider({ seed: seedWith(({ seed }) => seed.users.push(...users)) });
  const sent = [];
  for (const { email } of users) sent.push((await askForReset(provider, email)).mails.length);
  expect(sent).toEqual([1, 1, 1, 0, 0, 1]);
});
