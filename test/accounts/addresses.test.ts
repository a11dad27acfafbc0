import { expect, test } from 'vitest';
import { openAs, pat, robin, signUp } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const stored = async (provider) =>
  (await provider.sql('select email from users where name = ?', robin.name)).map(({ email }) => email);

test('invisible marks in an address are dropped', async () => {
  const provider = await startProvider();
  for (const email of [
    '\u200Fpat@example.test',
    'pat@example.test\u200E ',
    'p\u00ADat\u2060@exam\u200Dple.test',
    '\u061C pat\u200C@example.test',
  ]) {
    expect((await signUp(provider, { ...robin, email }, '/account')).text).toContain('already has an account');
    expect((await openAs(provider, { ...pat, email }, '/account')).title).toBe('Your Account');
  }
  await signUp(provider, { ...robin, email: `\u200F${robin.email}` }, '/account');
  expect(await stored(provider)).toEqual([robin.email]);
});

test('a joiner that is part of the spelling is kept, and need not be typed', async () => {
  const provider = await startProvider();
  const email = 'علی\u200Cرضا@example.test';
  await signUp(provider, { ...robin, email }, '/account');
  expect(await stored(provider)).toEqual([email]);
  expect((await openAs(provider, { ...robin, email: email.replace('\u200C', '') }, '/account')).title).toBe(
    'Your Account',
  );
});

test('an account whose domain Chromium respelled opens by the address that its owner types', async () => {
  const provider = await startProvider({ seed: { users: [{ ...robin, email: 'uwe@strasse.test' }] } });
  expect((await openAs(provider, { ...robin, email: 'uwe@straße.test' }, '/account')).title).toBe('Your Account');
});
