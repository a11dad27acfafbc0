import { describe, expect, test } from 'vitest';
import { groups } from '../../src/http/admin/groups/index.js';
import { adminRights, revokeAdminKey } from '../../src/operator/doors/admin-keys.js';
import { DAY, logIn, openAs, pat, refusal } from '../support/people/flows.js';
import { ADMIN_KEY } from '../support/people/hand-off.js';
import { olga, seedWithAdmins } from '../support/people/operators.js';
import { sharedProvider, startProvider } from '../support/provider.js';
import { routesOfServer } from '../support/routes.js';
import { callsTo, corp, newKey } from './calling.js';

const provider = sharedProvider({ adminKey: ADMIN_KEY, seed: seedWithAdmins() });
const { api, make } = callsTo(provider);

const DESCRIPTION = 'GET /admin/v1/openapi.json';
const routes = groups.flatMap(({ endpoints }) => endpoints.map(({ method, path }) => `${method} /admin/v1${path}`));

/** From the path alone, so that a route which is filed under the wrong collection shows. */
function rightOf(route) {
  const [, method, first] = /^(\w+) \/admin\/v1\/([\w-]+)/.exec(route);
  return `${{ 'suspended-hosts': 'applications', 'user-imports': 'users' }[first] ?? first}:${/GET|HEAD/.test(method) ? 'read' : 'write'}`;
}

let requests = 0;

/** Each comes from a network of its own, since wrong keys are slowed. */
async function statusOf(route, headers) {
  const [method, path] = route.split(' ');
  const response = await fetch(provider.url + path.replace(/:\w+/g, 'none'), {
    method,
    headers: { 'x-forwarded-for': `10.${++requests >> 8}.${requests & 255}.1`, ...headers },
  });
  await response.arrayBuffer();
  return response.status;
}

const withHeads = (all) =>
  all.flatMap((route) => (route.startsWith('GET') ? [route, route.replace('GET', 'HEAD')] : route));

test('the tables below have every route of the server', async () => {
  expect((await routesOfServer()).adminEndpoints.sort()).toEqual([...routes, DESCRIPTION].sort());
});

describe('every route answers 401 to', () => {
  async function cookieOf(user) {
    const { visitor, title } = await openAs(provider, user, '/account');
    expect(title).toBe('Your Account');
    return { cookie: await visitor.jar.getCookieString(`${provider.url}/admin/v1/users`) };
  }
  const callers = {
    nobody: () => ({}),
    "a user's cookie": () => cookieOf(pat),
    "an admin's cookie": () => cookieOf(olga),
    "an app's access token": async () => ({
      authorization: `Bearer ${(await logIn(provider, {}, { user: olga })).access_token}`,
    }),
    async 'a revoked key'() {
      const key = await newKey(provider, adminRights);
      expect((await key.api('GET', '/users')).status).toBe(200);
      await revokeAdminKey(provider.server.deps, key);
      return key.headers;
    },
    async 'an expired key'() {
      const key = await newKey(provider, adminRights, { expires: '1d' });
      expect((await key.api('GET', '/users')).status).toBe(200);
      provider.advance(DAY);
      return key.headers;
    },
  };

  test.each(Object.keys(callers))('%s', async (caller) => {
    const headers = await callers[caller]();
    for (const route of withHeads([...routes, DESCRIPTION])) expect(await statusOf(route, headers), route).toBe(401);
  });
});

test.each(adminRights)('a key with %s is refused by every route but its own', async (right) => {
  const { headers } = await newKey(provider, [right]);
  for (const route of withHeads(routes)) {
    const status = await statusOf(route, headers);
    expect(rightOf(route) === right ? [200, 400, 404] : [403], route).toContain(status);
  }
  expect(await statusOf(DESCRIPTION, headers)).toBe(200);
});

test('a refusal names the right, and no right reaches the signing keys', async () => {
  const key = await newKey(
    provider,
    adminRights.filter((right) => right !== 'clients:write'),
  );
  expect(await key.api('DELETE', '/clients/shop-web')).toMatchObject(refusal(403, 'forbidden', /clients:write/));
  expect(await key.api('POST', '/tokens/revoke', { all: true })).toMatchObject(
    refusal(403, 'forbidden', /FOYER_ADMIN_KEY/),
  );
  expect((await key.api('POST', '/admin-keys', { name: 'more', rights: adminRights })).status).toBe(404);
});

test('a named key needs no FOYER_ADMIN_KEY, and is named in the audit record', async () => {
  const keyless = await startProvider({ seed: null });
  const key = await newKey(keyless, ['companies:write', 'audit:read'], { name: 'deploy' });
  const { body } = await key.api('POST', '/companies', { name: 'Initech' });
  expect((await key.api('GET', '/audit?actor=deploy')).body.items).toMatchObject([
    { event: 'admin-call', subject: `companies add ${body.id}`, actor: 'key:deploy', ipAddress: '127.0.0.1' },
  ]);
});

test.each([
  ['POST', '/users', { name: 'New', admin: true }],
  ['PATCH', '/users/sam', { admin: true }],
  ['PATCH', '/users/sam', { adminRole: 'admin' }],
  ['PATCH', '/users/olga', { admin: false }],
  ['POST', '/login-requests/any/accept', { accountId: 'new', admin: true }],
])('no key changes who is an admin: %s %s %j', async (method, path, body) => {
  expect(await api(method, path, body)).toMatchObject(refusal(403, 'forbidden', /admin/));
  const roles = (await api('GET', '/users')).body.items.filter(({ adminRole }) => adminRole);
  expect(roles.map(({ accountId, adminRole }) => `${accountId} ${adminRole}`).sort()).toEqual([
    'olga admin',
    'sam support',
  ]);
});

describe('taking an account', () => {
  const ways = [
    ['POST', '/reset-password', { password: 'walnut ladder sings twice' }],
    ['POST', '/reset-second-factor'],
    ['POST', '/sign-in-link'],
    ['POST', '/send-reset-link'],
    ['DELETE', '/waits'],
    ['PATCH', '', { email: 'taken@example.test' }],
    ['PATCH', '', { emailVerified: false }],
  ];

  test.each(['olga', 'sam'])('is refused to a named key for %s, and leaves no trace', async (accountId) => {
    const key = await newKey(provider, ['users:write']);
    const stored = async () => [await provider.sql('select * from users order by id'), await provider.count('links')];
    const before = await stored();
    for (const [method, path, body] of ways)
      expect(await key.api(method, `/users/${accountId}${path}`, body), path).toMatchObject(
        refusal(403, 'forbidden', /role/),
      );
    expect(await stored()).toEqual(before);
  });

  test("is open to it for anyone else, and to FOYER_ADMIN_KEY for an admin's", async () => {
    const key = await newKey(provider, ['users:write']);
    const user = await make('users', { email: 'plain@example.test', password: 'amber thimble rows north' });
    for (const [method, path, body] of ways)
      expect((await key.api(method, user.path + path, body)).status, path).toBeLessThan(300);
    expect((await api('POST', '/users/olga/sign-in-link')).status).toBe(200);
  });

  test('through a provider that names account ids is refused too', async () => {
    const key = await newKey(provider, ['providers:write']);
    const refused = refusal(403, 'forbidden', /accountIdClaim/);
    expect(await key.api('POST', '/providers', { ...corp, accountIdClaim: 'sub' })).toMatchObject(refused);
    expect((await key.api('POST', '/providers', corp)).status).toBe(201);
    expect(await key.api('PATCH', '/providers/corp', { accountIdClaim: 'sub' })).toMatchObject(refused);
    await api('PATCH', '/providers/corp', { accountIdClaim: 'sub' });
    expect(await key.api('PATCH', '/providers/corp', { ...corp, issuer: 'https://mine.example.test' })).toMatchObject(
      refused,
    );
    expect((await key.api('PATCH', '/providers/corp', { name: 'Renamed' })).body).toMatchObject({
      name: 'Renamed',
      issuer: corp.issuer,
      accountIdClaim: 'sub',
    });
  });

  test('is not the same as renaming, signing out, disabling or deleting, which it may, though not enabling again', async () => {
    const key = await newKey(provider, ['users:write']);
    for (const accountId of ['sam', 'olga']) {
      const path = `/users/${accountId}`;
      const email = `${accountId}@example.test`;
      expect((await key.api('PATCH', path, { name: 'Left', email, disabled: true })).body).toMatchObject({
        disabled: true,
      });
      expect(await key.api('PATCH', path, { disabled: false })).toMatchObject(refusal(403, 'forbidden', /role/));
      expect((await api('GET', path)).body.disabled).toBe(true);
      expect((await key.api('POST', `${path}/sign-out`)).status).toBe(204);
      expect((await key.api('DELETE', path)).status).toBe(204);
    }
  });
});
