import { describe, expect, test } from 'vitest';
import { authorize, authorizePath, openAs, pat, robin, signUp } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

const required = { emailVerification: 'required' };

test('by default a new user gets in at once, and confirms later from any browser', async () => {
  const provider = await startProvider();
  const { visitor } = await signUp(provider);
  expect((await visitor.open('/account')).text).toContain('Not confirmed');
  const [mail] = await provider.newMail();

  const form = await new Visitor(provider).open(mail.link);
  expect((await form.submit({ password: 'not theirs' })).text).toContain('not the right password');
  const done = await form.submit({ password: robin.password });
  expect(done.text).toContain('Go to the site of Acme Shop');
  expect((await done.follow('Continue')).dom.querySelector('.badge').text).toBe('Confirmed');
  expect((await visitor.open(mail.link)).title).toBe('This link no longer works');
});

test('"send a new link" cannot flood the address, and a link lasts a day', async () => {
  const provider = await startProvider();
  const account = await signUp(provider, robin, '/account');
  for (let press = 0; press < 6; press++) await account.press('Send a new link');
  const mails = await provider.newMail();
  expect(mails).toHaveLength(3);
  provider.advance(24 * 3600);
  expect((await account.visitor.open(mails[2].link)).status).toBe(400);
});

describe('where a verified address is required', () => {
  test('the account comes with the link, and the login goes on', async () => {
    const provider = await startProvider(required);
    const waiting = await signUp(provider);
    expect([waiting.title, await provider.count('users')]).toEqual(['Check your mail', 2]);
    const consent = await (await waiting.visitor.open((await provider.newMail())[0].link)).press('Confirm');
    expect((await consent.press('Allow')).answer.state).toBe('kept');
  });

  test("in another browser the link needs the form's password, so a stranger's sign-up cannot be confirmed by mistake", async () => {
    const provider = await startProvider(required);
    await signUp(provider);
    const form = await new Visitor(provider).open((await provider.newMail())[0].link);
    expect([(await form.submit({ password: 'my own' })).status, await provider.count('users')]).toEqual([400, 2]);
    const consent = await (await form.submit({ password: robin.password })).follow('Continue to Acme Shop');
    expect((await consent.press('Allow')).answer.state).toBe('kept');
  });

  test('neither sign-up nor a sign-in after it shows who has an account', async () => {
    const provider = await startProvider(required);
    const taken = { ...robin, email: pat.email };
    expect((await signUp(provider, taken)).text.replace('pat@', 'robin@')).toBe((await signUp(provider)).text);
    expect((await provider.newMail()).map(({ subject }) => subject).sort()).toEqual([
      'Finish creating your Foyer account',
      'You already have an account with Foyer',
    ]);
    for (const user of [taken, robin]) expect((await authorize(provider, {}, { user })).text).toContain('is incorrect');
  });

  test('plus signs do not multiply the mail that one inbox gets', async () => {
    const provider = await startProvider(required);
    for (let tag = 0; tag < 5; tag++) await signUp(provider, { ...robin, email: `victim+${tag}@example.test` });
    expect(await provider.newMail()).toHaveLength(3);
  });

  test('an older, unconfirmed account is signed out, and has to confirm first', async () => {
    const seed = seedWith(({ seed }) => Object.assign(seed.users[0], { emailVerified: false }));
    const provider = await startProvider({ seed });
    const { visitor } = await openAs(provider, pat, '/account');
    await provider.restart({ seed, ...required });
    expect((await visitor.open('/account')).title).toBe('Sign in');
    expect((await authorize(provider, { state: 'kept' }, { visitor })).title).toBe('Check your mail');
    const done = await (await visitor.open((await provider.newMail())[0].link)).submit(pat);
    expect((await (await done.follow('Continue to Acme Shop')).press('Allow')).answer.state).toBe('kept');
  });
});

test('closed sign-up has no link, and refuses a form that was open', async () => {
  const provider = await startProvider();
  const form = await (await new Visitor(provider).open(authorizePath())).follow('Create an account');
  await provider.restart({ signUp: 'closed' });
  expect((await new Visitor(provider).open(authorizePath())).text).not.toContain('Create an account');
  expect([(await form.submit(robin)).status, await provider.count('users')]).toEqual([403, 2]);
});
