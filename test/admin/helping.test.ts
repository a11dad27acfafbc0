import { hashSync } from 'bcryptjs';
import { describe, expect, test } from 'vitest';
import { enrol } from '../support/people/authenticator.js';
import { openAs, pat, refusal } from '../support/people/flows.js';
import { ADMIN_KEY } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';
import { callsTo } from './calling.js';

const provider = sharedProvider({ adminKey: ADMIN_KEY });
const { api, make } = callsTo(provider);
const getsIn = async (login) => (await openAs(provider, login, '/account')).title === 'Your Account';

describe('a user', () => {
  let users = 0;
  async function newUser() {
    const login = { email: `helped-${++users}@example.test`, password: 'walnut ladder sings twice' };
    return { login, path: (await make('users', { name: 'Helped', emailVerified: true, ...login })).path };
  }

  test('gets a password that is given or made, and is signed out', async () => {
    const { login, path } = await newUser();
    const { visitor } = await openAs(provider, login, '/account');
    const { password } = (await api('POST', `${path}/reset-password`)).body;
    expect([await getsIn(login), await getsIn({ ...login, password })]).toEqual([false, true]);
    expect((await visitor.open('/account')).title).toBe('Sign in');
    expect(await api('POST', `${path}/reset-password`, { password: 'password' })).toMatchObject(
      refusal(400, 'invalid_request', /password/),
    );
    expect((await api('POST', `${path}/reset-password`, { password: login.password })).body).toEqual({
      removedApps: 0,
    });
    expect(await getsIn(login)).toBe(true);
  });

  test('gets a link that signs them in', async () => {
    const { login, path } = await newUser();
    const { url } = (await api('POST', `${path}/sign-in-link`)).body;
    const page = await new Visitor(provider).open(url);
    expect((await page.press(page.dom.querySelector('form button').text.trim())).text).toContain(login.email);
  });

  test('gets a mail to choose a password', async () => {
    const { login, path } = await newUser();
    await provider.newMail();
    expect((await api('POST', `${path}/send-reset-link`)).status).toBe(204);
    expect(JSON.stringify(await provider.newMail())).toMatch(new RegExp(`^(?=.*${login.email})(?=.*/reset)`));
  });

  test('loses an authenticator app that they no longer have', async () => {
    const { login, path } = await newUser();
    await enrol(provider, login);
    expect(await getsIn(login)).toBe(false);
    expect((await api('POST', `${path}/reset-second-factor`)).body).toEqual({ issuers: [] });
    expect(await getsIn(login)).toBe(true);
  });

  test('is seen to wait after wrong passwords, until that is lifted', async () => {
    const { login, path } = await newUser();
    for (let tries = 0; tries < 10; tries++) await getsIn({ ...login, password: 'wrong' });
    expect((await api('GET', `${path}/waits`)).body.items).toMatchObject([{ cause: 'passwords' }]);
    expect(await getsIn(login)).toBe(false);
    await api('DELETE', `${path}/waits`);
    expect([(await api('GET', `${path}/waits`)).body.items, await getsIn(login)]).toEqual([[], true]);
  });

  test('is let into the App Console, and shut out again', async () => {
    const { login, path } = await newUser();
    const { visitor, status } = await openAs(provider, login, '/console');
    const statusWith = async (consoleAllowed) => {
      expect((await api('PATCH', path, { consoleAllowed })).body).toMatchObject({ consoleAllowed });
      return (await visitor.open('/console')).status;
    };
    expect([status, await statusWith(true), await statusWith(false)]).toEqual([403, 200, 403]);
  });
});

test('an import brings hashes in, passes over who is there, and names each row that it refuses', async () => {
  const login = { email: 'moved@example.test', password: 'old but gold' };
  const users = [
    { accountId: 41, email: login.email, givenName: 'Mo', passwordHash: hashSync(login.password, 4) },
    { email: pat.email, password: 'not their own' },
    { accountId: 'elsewhere' },
  ];
  const outcome = {
    added: 1,
    alreadyThere: 1,
    refused: [{ line: 3, cause: expect.stringContaining('allowNoPassword') }],
  };
  expect((await api('POST', '/user-imports', { users, dryRun: true })).body).toEqual(outcome);
  expect((await api('GET', '/users/41')).status).toBe(404);
  expect((await api('POST', '/user-imports', { users })).body).toEqual(outcome);
  expect([await getsIn(login), await getsIn(pat), (await api('GET', '/users/41')).body.givenName]).toEqual([
    true,
    true,
    'Mo',
  ]);
  for (const [list, cause] of [
    [Array(101).fill({}), /at most 100/],
    [[{ admin: true }], /users\[0\]. Send an object with any of/],
  ])
    expect(await api('POST', '/user-imports', { users: list })).toMatchObject(refusal(400, 'invalid_request', cause));
});
