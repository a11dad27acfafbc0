import { expect, test } from 'vitest';
import { authorize, authorizePath, exchange, pat, profile } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider();
let people = 0;

async function signUp(values, { on = provider, address = `10.0.0.${++people}` } = {}) {
  const signIn = await new Visitor(on, { address }).open(
    authorizePath({ scope: 'profile postal_code', state: 'kept' }),
  );
  const person = {
    name: 'Robin Newcomer',
    email: `robin${people}@example.test`,
    password: 'walnut ladder sings twice',
  };
  return (await signIn.follow('Create an account')).submit({ ...person, ...values });
}

test('a new account goes on to consent and the app, with tidied values', async () => {
  const consent = await signUp({ name: '  Robin \t Ng ', email: ' Robin@Example.test ', postal_code: ' SW1A 1AA ' });
  const { answer } = await consent.press('Allow');
  expect(answer.state).toBe('kept');
  expect((await profile(provider, (await exchange(provider, answer.code)).body.access_token)).body).toMatchObject({
    name: 'Robin Ng',
    email: 'Robin@Example.test',
    postal_code: 'SW1A 1AA',
  });
  const [{ password_hash }] = await provider.sql("select password_hash from users where name = 'Robin Ng'");
  expect(password_hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
});

test.each([
  ['name', ' ', 'Enter your name'],
  ['name', 'n'.repeat(101), 'at most 100'],
  ['email', 'robin at example', 'like name@example.com'],
  ['email', 'a@b.test\r\nBcc: c@d.test', 'like name@example.com'],
  ['email', ' Pat@Example.test ', 'already has an account'],
  ['postal_code', '1'.repeat(21), 'at most 20'],
  ['password', 'fourteen chars', 'at least 15'],
  ['password', '🦊🐙🌵🚲🎻🧭🪁🍋', 'at least 15'],
  ['password', 'ﷺ', 'at least 15'],
  ['password', 'FoyerFoyer123456', 'too common'],
  ['password', 'p'.repeat(257), 'at most 256'],
  ['password', 'passwordpassword', 'too common'],
  ['password', '123456789012345', 'too common'],
  ['password', '1qaz2wsx3edc4rfv', 'too common'],
  ['password', 'a'.repeat(200), 'too common'],
  ['password', 'Robin Newcomer1', 'too common'],
])('case %#: a bad %s is explained beside its field, and the rest is kept', async (field, value, reason) => {
  const page = await signUp({ postal_code: '"><b>', [field]: value });
  expect(page.status).toBe(400);
  expect(page.dom.querySelector(`#${field}-problem`).text).toContain(reason);
  expect(page.field(field).attributes).toMatchObject({ 'aria-invalid': 'true', autofocus: '' });
  expect(page.field('postal_code').getAttribute('value')).toBe(field === 'postal_code' ? value : '"><b>');
  expect(page.field('password').hasAttribute('value')).toBe(false);
});

test.each([
  ['only lower-case letters', 'gravelnoodlepianomoth'],
  ['only digits', '83920174650291837465'],
  ['spaces at its ends', '  tin roof, cold tea  '],
  ['256 characters', 'the quick zebra vexed my jolly dwarf; '.repeat(7).slice(0, 256)],
  ['another script', '山の上の小さな図書館で猫が眠っている'],
])('a password of %s is accepted, and counts to its last character', async (_name, password) => {
  const user = { email: `kinds${people}@example.test`, password };
  expect((await signUp(user)).title).toBe('Acme Shop would like access');
  expect((await authorize(provider, {}, { user })).answer).toHaveProperty('code');
  expect((await authorize(provider, {}, { user: { ...user, password: password.slice(0, -1) } })).status).toBe(400);
});

test('a password and an address work in another Unicode form', async () => {
  const password = 'crème brûlée für Zoë';
  await signUp({ email: 'zoë@bücher.test', password });
  const user = { email: 'ZOË@xn--bcher-kva.test'.normalize('NFD'), password: password.normalize('NFD') };
  expect((await authorize(provider, {}, { user })).answer).toHaveProperty('code');
});

test('with a lower minimum, common passwords are still refused', async () => {
  const on = await startProvider({ passwordMinLength: 8 });
  expect((await signUp({ password: 'iloveyou' }, { on })).text).toContain('too common');
  expect((await signUp({ password: 'vq8#kz2mw' }, { on })).status).toBe(200);
});

test('simultaneous sign-ups of one address make one account', async () => {
  const pages = await Promise.all([1, 2, 3, 4].map(() => signUp({ email: 'twice@example.test' })));
  expect(pages.map(({ status }) => status).sort()).toEqual([200, 400, 400, 400]);
});

test('probing for who has an account is slowed', async () => {
  const probe = () => signUp({ email: pat.email }, { address: '10.9.9.9' });
  const burst = await Promise.all(Array.from({ length: 25 }, probe));
  expect(burst.filter(({ status }) => status === 400)).toHaveLength(10);
  expect((await probe()).status).toBe(429);
});

test('the forms tell password managers what each field is', async () => {
  const signIn = await new Visitor(provider).open(authorizePath());
  const hints = (page) => ['email', 'password'].map((name) => page.field(name).getAttribute('autocomplete'));
  expect(hints(signIn)).toEqual(['username', 'current-password']);
  expect(hints(await signIn.follow('Create an account'))).toEqual(['username', 'new-password']);
});

test('an account is made only together with the mail that confirms its address', async () => {
  const own = await startProvider();
  const values = { email: 'whole@example.test' };
  await own.sql('alter table outbox rename to out_of_reach');
  expect((await signUp(values, { on: own })).answer.error).toBe('server_error');
  await own.sql('alter table out_of_reach rename to outbox');
  expect((await signUp(values, { on: own })).field('decision')).toBeTruthy();
});
