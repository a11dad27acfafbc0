import { describe, expect, test } from 'vitest';
import { succeed } from '../support/operator.js';
import {
  authorizePath,
  codeFor,
  exchange,
  logIn,
  openAs,
  pat,
  profile,
  refresh,
  refusal,
} from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({ adminKey: ADMIN_KEY });
const api = (...args) => admin(provider, ...args);
const PASSWORD = 'walnut ladder sings twice';
let lastId = 0;

/** An account with a password, signed in to Your Account and to the shop. */
async function signedInUser(on = provider) {
  const accountId = `user-${++lastId}`;
  const user = { email: `${accountId}@example.test`, password: PASSWORD };
  await admin(on, 'POST', '/users', { accountId, name: 'Sam', emailVerified: true, ...user });
  const { visitor } = await openAs(on, { ...user, remember: 'on' }, '/account');
  const tokens = await logIn(on, {}, { visitor });
  const code = await codeFor(on, {}, { visitor });
  const working = async (at = on) => ({
    session: (await visitor.open('/account')).title === 'Your Account',
    code: (await exchange(at, code)).status === 200,
    token: (await profile(at, tokens.access_token)).status === 200,
  });
  return { accountId, path: `/users/${accountId}`, user, visitor, tokens, working };
}

describe('creating', () => {
  test('answers with the account, which reads back the same and shows no hash', async () => {
    const account = {
      accountId: 'new',
      name: 'Zoë',
      email: 'new@example.test',
      postalCode: '02134',
      claims: { plan: 'pro' },
    };
    const created = await api('POST', '/users', { ...account, password: PASSWORD });
    expect(created.status).toBe(201);
    expect(created.body).toEqual({
      ...account,
      emailVerified: false,
      username: null,
      givenName: null,
      familyName: null,
      picture: null,
      language: null,
      termsAcceptedAt: null,
      disabled: false,
      consoleAllowed: false,
      adminRole: null,
      createdAt: new Date(provider.now).toISOString(),
    });
    expect((await api('GET', '/users/new')).body).toEqual(created.body);
  });

  test('makes an id where none is given, which no other account can then take', async () => {
    const { accountId } = (await api('POST', '/users', {})).body;
    expect((await api('GET', `/users/${accountId}`)).status).toBe(200);
    expect(await api('POST', '/users', { accountId })).toMatchObject(refusal(409, 'conflict', /accountId/));
  });

  test.each([
    [{ email: pat.email, password: PASSWORD }, refusal(409, 'conflict', /email/)],
    [{ password: PASSWORD }, refusal(400, 'invalid_request', /email/)],
    [{ email: 'short@example.test', password: 'short' }, refusal(400, 'invalid_request', /password/)],
    [{ disabled: 'no' }, refusal(400, 'invalid_request', /disabled/)],
    ['{"name": ', refusal(400, 'invalid_request', /JSON/)],
    ['[]', refusal(400, 'invalid_request', /JSON/)],
    [JSON.stringify({ name: 'x'.repeat(2_000_000) }), { status: 413 }],
  ])('refuses a wrong body and adds nobody: %#', async (body, expected) => {
    const before = await provider.count('users');
    expect(await api('POST', '/users', body)).toMatchObject(expected);
    expect(await provider.count('users')).toBe(before);
  });

  test("takes curl's default content type, and a byte-order mark", async () => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    expect((await api('POST', '/users', '\uFEFF{"name": "a&b=c"}', headers)).body.name).toBe('a&b=c');
  });
});

test.each(['auth0|5f7c', 'a/b', '50%', 'a b?c#d', '山田'.repeat(120), "o'brien@example.test"])(
  'the id %.20s works in a path',
  async (accountId) => {
    await api('POST', '/users', { accountId });
    expect((await api('GET', `/users/${encodeURIComponent(accountId)}`)).body.accountId).toBe(accountId);
  },
);

test.each([
  ['GET', '/users/nobody'],
  ['GET', '/users/%00'],
  ['GET', `/users/${pat.email}`],
  ['PATCH', '/users/nobody'],
  ['DELETE', '/users/nobody'],
  ['POST', '/users/nobody/sign-out'],
  ['GET', '/users/nobody/apps'],
])('%s %s is 404', async (method, path) => {
  expect(await api(method, path, method === 'PATCH' ? {} : undefined)).toMatchObject(
    refusal(404, 'not_found', /accountId/),
  );
});

describe('listing', () => {
  test('meets each account once, also while others come and go', async () => {
    const own = await startProvider({ adminKey: ADMIN_KEY, seed: null });
    const ids = ['a', 'b', 'c', 'd', 'e', 'f'];
    for (const accountId of ids) await admin(own, 'POST', '/users', { accountId });
    const met = [];
    for (let cursor = ''; cursor !== null; ) {
      const { items, nextCursor } = (await admin(own, 'GET', `/users?limit=2&cursor=${cursor}`)).body;
      expect(items).toHaveLength(2);
      met.push(...items.map(({ accountId }) => accountId));
      await admin(own, 'DELETE', `/users/${met.at(-1)}`);
      cursor = nextCursor;
    }
    expect(met.sort()).toEqual(ids);
  });

  test.each([
    [' FINDME@ ', 1],
    ['émile z', 1],
    ['Émile Z', 1],
    ['find-me', 1],
    ['%', 0],
    ['f_ndme', 0],
    ["' or 1=1 --", 0],
    ['findme\0', 1],
  ])('searches for %j as text', async (search, count) => {
    await api('POST', '/users', { accountId: 'find-me', name: 'Émile Zola', email: 'FindMe@example.test' });
    expect((await api('GET', `/users?search=${encodeURIComponent(search)}`)).body.items).toHaveLength(count);
  });

  test.each(['limit=0', 'limit=1001', 'limit=ten', 'cursor=abc', 'serch=x', 'limit=1&limit=2'])(
    'refuses %s by name',
    async (query) => {
      expect(await api('GET', `/users?${query}`)).toMatchObject(
        refusal(400, 'invalid_request', new RegExp(query.split('=')[0])),
      );
    },
  );
});

describe('changing', () => {
  test('touches only the fields that are sent, and shows in a token that is out already', async () => {
    const { path, tokens, user } = await signedInUser();
    expect((await api('PATCH', path, { name: 'Samira' })).body).toMatchObject({
      name: 'Samira',
      email: user.email,
      emailVerified: true,
    });
    expect((await profile(provider, tokens.access_token)).body.name).toBe('Samira');
  });

  test('an address moves the sign-in, tells the old one, and kills its links', async () => {
    const { path, user } = await signedInUser();
    await (await new Visitor(provider).open('/ap/forgot')).submit({ email: user.email });
    const { link } = (await provider.newMail()).at(-1);
    await api('PATCH', path, { email: 'moved@example.test' });
    expect((await provider.newMail()).map(({ to }) => to)).toEqual([user.email]);
    expect((await new Visitor(provider).open(link)).status).toBe(400);
    expect((await openAs(provider, { ...user, email: 'moved@example.test' }, '/account')).title).toBe('Your Account');
  });

  test.each([
    [{ email: pat.email }, refusal(409, 'conflict', /email/)],
    [{ email: null }, refusal(400, 'invalid_request', /email/)],
    [{ accountId: 'other' }, refusal(400, 'invalid_request', /accountId/)],
  ])('%j is refused, and none of it is kept', async (changes, expected) => {
    const { path, working } = await signedInUser();
    const before = (await api('GET', path)).body;
    expect(await api('PATCH', path, { name: 'Half', disabled: true, ...changes })).toMatchObject(expected);
    expect((await api('GET', path)).body).toEqual(before);
    expect(await working()).toEqual({ session: true, code: true, token: true });
  });

  test('changes at the same moment all count', async () => {
    await api('POST', '/users', { accountId: 'busy' });
    const changes = [{ name: 'Busy' }, { postalCode: '1010' }, { claims: { a: 1 } }, { email: 'busy@example.test' }];
    await Promise.all(changes.map((change) => api('PATCH', '/users/busy', change)));
    expect((await api('GET', '/users/busy')).body).toMatchObject(Object.assign({}, ...changes));
  });
});

test('lists the apps of a user, with the id under which each knows them', async () => {
  const { path, tokens } = await signedInUser();
  expect((await api('GET', `${path}/apps`)).body).toEqual({
    items: [
      {
        applicationId: expect.stringContaining('application'),
        name: 'Acme Shop',
        company: 'Acme',
        scopes: ['profile'],
        userId: (await profile(provider, tokens.access_token)).body.user_id,
        connectedAt: new Date(provider.now).toISOString(),
      },
    ],
    nextCursor: null,
  });
  expect(await api('DELETE', `${path}/apps/other`)).toMatchObject(refusal(404, 'not_found', /not connected/));
});

describe('each ending counts at once on another node, and is audited', () => {
  const removeApp = async (on, path) =>
    admin(on, 'DELETE', `${path}/apps/${(await admin(on, 'GET', `${path}/apps`)).body.items[0].applicationId}`);

  test.each([
    ['users sign-out', (on, path) => admin(on, 'POST', `${path}/sign-out`), { token: true }],
    ['users disable', (on, path) => admin(on, 'PATCH', path, { disabled: true }), {}],
    ['users delete', (on, path) => admin(on, 'DELETE', path), {}],
    ['users remove-app', removeApp, { session: true }],
  ])('%s', async (action, end, left) => {
    const other = await startProvider({
      adminKey: ADMIN_KEY,
      data: provider.data,
      databaseUrl: provider.databaseUrl,
      seed: null,
    });
    const { path, working, tokens } = await signedInUser();
    expect((await profile(provider, tokens.access_token)).status).toBe(200);
    expect((await end(other, path)).status).toBeLessThan(300);
    expect(await working()).toEqual({ session: false, code: false, token: false, ...left });
    expect(await succeed(provider, 'audit', '--json')).toMatch(
      new RegExp(`127.0.0.1[^\\n]*${action}|${action}[^\\n]*127.0.0.1`),
    );
  });
});

test("a company's only member is not deleted", async () => {
  const [{ accountId }] = (await api('GET', `/users?search=${pat.email}`)).body.items;
  expect(await api('DELETE', `/users/${accountId}`)).toMatchObject(refusal(409, 'conflict', /only member of Acme/));
});

test('enabling again brings the tokens back, and no session', async () => {
  const { path, tokens, visitor } = await signedInUser();
  for (const disabled of [true, false]) await api('PATCH', path, { disabled });
  expect((await refresh(provider, tokens.refresh_token)).status).toBe(200);
  expect((await visitor.open(authorizePath())).title).toBe('Sign in');
});
