import { expect, test } from 'vitest';
import {
  authorize,
  codePair,
  enterCode,
  logInDevice,
  pat,
  poll,
  profile,
  rememberedVisitor,
  zoe,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider();
const newPair = async (values, on = provider) => (await codePair(on, values)).body;
const ASKING = 'Connect Acme Shop to your account?';

test('a complete link keeps its code through sign-in, and decides nothing by itself', async () => {
  const pair = await newPair({ scope: 'profile orders:read' });
  const signIn = await new Visitor(provider).open(pair.verification_uri_complete);
  expect(signIn.text).toContain('to connect a TV');
  const form = await signIn.submit(pat);
  expect(form.field('user_code').getAttribute('value')).toBe(pair.user_code);

  const approval = await form.submit();
  for (const shown of [
    ASKING,
    'An app by Acme',
    pat.email,
    'See your order history',
    pair.user_code,
    'If someone sent you this code',
  ]) {
    expect(approval.text).toContain(shown);
  }
  expect((await poll(provider, pair)).body.error).toBe('authorization_pending');
  expect((await approval.press('Allow')).title).toBe('Your device is connected');
});

test('a new account can be made on the way', async () => {
  const pair = await newPair();
  const signUp = await (await new Visitor(provider).open(pair.verification_uri_complete)).follow('Create an account');
  const form = await signUp.submit({
    name: 'Robin',
    email: 'robin@example.test',
    password: 'walnut ladder sings twice',
  });
  await (await form.submit()).press('Allow');
  expect((await profile(provider, (await poll(provider, pair)).body.access_token)).body.name).toBe('Robin');
});

test.each([
  (code) => `${code.slice(0, 3)}-${code.slice(3)}`.toLowerCase(),
  (code) => ` ${code.slice(0, 3)} ${code.slice(3)} `.toLowerCase(),
  (code) => [...code].map((letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0)).join('–'),
])('spelling %# of the code is accepted', async (spell) => {
  expect((await enterCode(provider, spell((await newPair()).user_code))).title).toBe(ASKING);
});

test.each(['profile', 'profile:user_id'])('it asks about %s even where the app has consent', async (scope) => {
  const visitor = await rememberedVisitor(provider);
  await authorize(provider, {}, { visitor });
  const approval = await enterCode(provider, (await newPair({ scope })).user_code, { visitor });
  expect(approval.dom.querySelectorAll('.items li')).toHaveLength(1);
});

test("a device shares its application's consent and user id", async () => {
  const own = await startProvider();
  const tokens = await logInDevice(own);
  const signIn = await new Visitor(own).open(
    '/ap/oa?client_id=shop-web&scope=profile&response_type=token&redirect_uri=http://127.0.0.1/cb',
  );
  const { access_token } = (await signIn.submit(pat)).answer;
  expect((await profile(own, access_token)).body).toEqual((await profile(own, tokens.access_token)).body);
});

test('the first decision stands', async () => {
  const own = await startProvider();
  const pair = await newPair({}, own);
  const [first, second] = [await enterCode(own, pair.user_code), await enterCode(own, pair.user_code, { user: zoe })];
  expect((await first.press('Deny')).title).toBe('The device was not connected');
  await second.press('Allow');
  expect((await poll(own, pair)).body.error).toBe('access_denied');
  expect(await own.count('authorizations')).toBe(0);
  expect((await enterCode(own, pair.user_code)).text).toContain('already been used');
});

test('an expired code says so, also on an approval page that was left open', async () => {
  const pair = await newPair();
  const approval = await enterCode(provider, pair.user_code);
  provider.advance(600);
  expect((await approval.press('Allow')).title).toBe('This code has expired');
  expect((await enterCode(provider, pair.user_code)).text).toContain('This code has expired');
});

test('changing account keeps the code, and the old page cannot approve for the new account', async () => {
  const pair = await newPair();
  const approval = await enterCode(provider, pair.user_code);
  const form = await (await approval.press('Use another account')).submit(zoe);
  expect(form.field('user_code').getAttribute('value')).toBe(pair.user_code);
  expect((await approval.press('Allow')).title).toBe('Connect a device');
  expect((await poll(provider, pair)).body.error).toBe('authorization_pending');
});

test('guessing is slowed for the user wherever they are, and a right code does not reset it', async () => {
  const own = await startProvider();
  const { user_code } = await newPair({}, own);
  const form = await (await new Visitor(own, { address: '10.0.0.1' }).open('/code')).submit(pat);
  expect((await form.submit({ user_code: 'BCD' })).text).toContain('too few or too many letters');
  for (let guess = 0; guess < 4; guess++) await form.submit({ user_code: 'AAAAAA' });
  expect((await form.submit({ user_code })).title).toBe(ASKING);
  const burst = await Promise.all(Array.from({ length: 10 }, () => form.submit({ user_code: 'AAAAAA' })));
  expect(burst.filter(({ status }) => status === 400)).toHaveLength(1);

  const elsewhere = await enterCode(own, user_code, { visitor: new Visitor(own, { address: '10.0.0.2' }) });
  expect([elsewhere.status, elsewhere.headers.get('retry-after')]).toEqual([429, '30']);
  own.advance(30);
  expect((await form.submit({ user_code })).title).toBe(ASKING);
});

test('guessing is slowed for a network, whichever accounts it uses', async () => {
  const users = [1, 2, 3, 4, 5].map((number) => ({ ...pat, name: 'Guesser', email: `${number}@example.test` }));
  const own = await startProvider({ seed: { users } });
  for (const [index, user] of users.entries()) {
    const form = await (await new Visitor(own).open('/code')).submit(user);
    for (let guess = 0; guess < 5; guess++)
      expect((await form.submit({ user_code: 'AAAAAA' })).status).toBe(index < 4 ? 400 : 429);
  }
});
