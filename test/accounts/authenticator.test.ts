import { decodeJwt } from 'jose';
import { TOTP } from 'otpauth';
import { expect, test } from 'vitest';
import { enrol } from '../support/people/authenticator.js';
import {
  authorize,
  authorizePath,
  exchange,
  openAs,
  pat,
  rememberedVisitor,
  robin,
  signUp,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';

const ASKING = 'Enter your code';
const afterPassword = (provider, path = '/account') => openAs(provider, pat, path);

test('turning it on needs a right code, signs other browsers out, sends a notice, and stores nothing usable', async () => {
  const provider = await startProvider();
  const elsewhere = await rememberedVisitor(provider);
  const form = await afterPassword(provider, '/account/security/authenticator');
  const refused = await form.press('Turn on', { code: '12345' });
  expect([refused.status, refused.dom.querySelector('code').text]).toEqual([400, form.dom.querySelector('code').text]);

  const { secret, recoveryCodes } = await enrol(provider, pat);
  expect(new Set(recoveryCodes).size).toBe(10);
  expect((await elsewhere.open('/account')).title).toBe('Sign in');
  expect(await provider.newMail()).toMatchObject([{ to: pat.email, subject: 'An authenticator app was added' }]);
  const stored = JSON.stringify(await provider.dump());
  for (const value of [secret, recoveryCodes[0], recoveryCodes[0].replaceAll('-', '')])
    expect(stored).not.toContain(value);
});

test.each(['authenticator', 'new-passkey'])(
  'adding at %s needs a confirmed address and a recent sign-in',
  async (path) => {
    const provider = await startProvider({ publicUrl: 'http://localhost' });
    expect((await signUp(provider, robin, `/account/security/${path}`)).status).toBe(403);
    const { visitor } = await afterPassword(provider);
    provider.advance(15 * 60);
    expect((await visitor.open(`/account/security/${path}`)).title).toBe('Sign in');
  },
);

test.each([authorizePath({ scope: 'profile:user_id' }), '/code', '/console', '/account'])(
  'the password alone does not open %s',
  async (path) => {
    const provider = await startProvider();
    const { nextCode } = await enrol(provider, pat);
    const asking = await afterPassword(provider, path);
    expect([asking.title, await asking.visitor.cookie('foyer_session')]).toEqual([ASKING, undefined]);
    expect((await asking.visitor.open(path)).title).toBe('Sign in');
    expect((await new Visitor(provider).open(asking.url)).title).toBe('Sign in');
    await asking.submit({ code: nextCode().replace(/^.../, ' $& ') });
    expect(await asking.visitor.cookie('foyer_session')).toBeDefined();
  },
);

test('the ID token says that there were two factors, and a slow user keeps their request', async () => {
  const provider = await startProvider();
  const { nextCode } = await enrol(provider, pat);
  const asking = await afterPassword(provider, authorizePath({ scope: 'openid', state: 's' }));
  provider.advance(3600);
  const { answer } = await (await (await asking.submit({ code: nextCode() })).submit(pat)).submit({ code: nextCode() });
  expect([answer.state, decodeJwt((await exchange(provider, answer.code)).body.id_token).amr]).toEqual([
    's',
    ['pwd', 'otp', 'mfa'],
  ]);
});

test('a code works once, within one step of drift, even when raced', async () => {
  const provider = await startProvider();
  const { codeAt, nextCode } = await enrol(provider, pat);
  const asking = await afterPassword(provider);
  for (const seconds of [0, -30, 60]) expect((await asking.submit({ code: codeAt(seconds) })).status).toBe(400);
  const code = nextCode();
  const raced = await Promise.all([1, 2, 3].map(() => asking.submit({ code })));
  expect(raced.map(({ status }) => status).sort()).toEqual([200, 400, 400]);
  expect((await asking.submit({ code: codeAt(30) })).title).toBe('Your Account');
});

test('guessing is slowed for the account, however often the password is typed', async () => {
  const provider = await startProvider();
  const { codeAt } = await enrol(provider, pat);
  const asking = await afterPassword(provider);
  const burst = await Promise.all(Array.from({ length: 12 }, () => asking.submit({ code: 'abcdef' })));
  expect(burst.filter(({ status }) => status === 400)).toHaveLength(5);
  expect((await (await afterPassword(provider)).submit({ code: codeAt(30) })).status).toBe(429);
});

test('a recovery code works once, new ones replace the old, and it can be turned off', async () => {
  const provider = await startProvider();
  const { recoveryCodes } = await enrol(provider, pat);
  const use = async (code) => (await afterPassword(provider, '/account/security/authenticator')).submit({ code });
  const manage = await use(recoveryCodes[0].toUpperCase().replaceAll('-', ' '));
  expect(manage.text).toContain('9 recovery codes left');
  expect((await use(recoveryCodes[0])).status).toBe(400);
  await manage.press('New recovery codes');
  expect((await manage.press('New recovery codes')).title).toBe('Authenticator app');
  expect((await use(recoveryCodes[1])).status).toBe(400);
  await manage.press('Turn off');
  expect((await afterPassword(provider)).title).toBe('Your Account');
  expect((await provider.newMail()).map(({ subject }) => subject)).toEqual(
    expect.arrayContaining([
      'A recovery code was used',
      'You have new recovery codes',
      'Your authenticator app was turned off',
    ]),
  );
});

test('a password reset changes nothing without the code, and a mailed address link gives no session without it', async () => {
  const provider = await startProvider();
  const { page, nextCode } = await enrol(provider, pat);
  await (await page.visitor.open('/account/email')).press('Send link', {
    email: 'new@example.test',
    password: pat.password,
  });
  const move = (await provider.newMail()).find(({ to }) => to === 'new@example.test');
  expect((await (await new Visitor(provider).open(move.link)).submit({ password: pat.password })).title).toBe(ASKING);

  const user = { ...pat, email: 'new@example.test' };
  await (await new Visitor(provider).open('/ap/forgot')).submit({ email: user.email });
  const form = await new Visitor(provider).open(
    (await provider.newMail()).find(({ link }) => link?.includes('/reset')).link,
  );
  const password = 'a brand new garden gate';
  expect((await form.submit({ password })).status).toBe(400);
  const waiting = await authorize(provider, {}, { user });
  expect(waiting.title).toBe(ASKING);
  expect((await form.submit({ password, code: nextCode() })).title).toBe('Your password is changed');
  expect((await waiting.submit({ code: nextCode() })).title).toBe('Sign in');
});

test('the set-up page shows the same key when it is loaded again, but not to another browser or a second time', async () => {
  const provider = await startProvider();
  const keyOn = (page) => page.dom.querySelector('.copyable code').text;
  const other = await afterPassword(provider, '/account/security/authenticator');
  const first = await afterPassword(provider, '/account/security/authenticator');
  const reload = () => first.visitor.open(first.url);
  const code = new TOTP({ secret: keyOn(first).replaceAll(' ', '') }).generate({ timestamp: provider.now });
  expect((await (await reload()).press('Turn on', { code })).title).toBe('Save your recovery codes');
  await (await reload()).press('Turn off');
  expect(new Set([first, other, await reload()].map(keyOn)).size).toBe(3);
});

test('someone who has only the password cannot hold the owner up, who is told once', async () => {
  const provider = await startProvider();
  const { page, codeAt, recoveryCodes } = await enrol(provider, pat);
  await (await page.visitor.open('/account')).press('Sign out');
  await provider.newMail();
  const guesser = await openAs(provider, pat, '/account', new Visitor(provider, { address: '10.0.0.1' }));
  for (let count = 0; count < 5; count++) await guesser.submit({ code: 'abcdef' });
  expect((await guesser.submit({ code: 'abcdef' })).text).toMatch(/Too many attempts.*use a recovery code/);
  provider.advance(30);
  await guesser.submit({ code: 'abcdef' });
  expect(await provider.newMail()).toMatchObject([{ to: pat.email, subject: 'Someone may know your password' }]);
  for (let count = 0; count < 5; count++) await guesser.submit({ code: 'aaaa-bbbb-cccc' });
  expect((await guesser.submit({ code: recoveryCodes[0] })).status).toBe(429);

  const inOwnBrowser = await openAs(provider, pat, '/account', page.visitor);
  expect((await inOwnBrowser.submit({ code: codeAt() })).title).toBe('Your Account');
  expect((await (await afterPassword(provider)).submit({ code: recoveryCodes[0] })).title).toBe('Your Account');
  await (await new Visitor(provider).open('/ap/forgot')).submit({ email: pat.email });
  const reset = await new Visitor(provider).open(
    (await provider.newMail()).find(({ link }) => link.includes('/reset')).link,
  );
  expect((await reset.submit({ password: 'a brand new garden gate', code: codeAt(30) })).title).toBe(
    'Your password is changed',
  );
});
