import { expect, test } from 'vitest';
import { addAdminKey, adminRights } from '../../src/operator/doors/admin-keys.js';
import { logIn, openAs, pat } from '../support/people/flows.js';
import { ADMIN_KEY } from '../support/people/hand-off.js';
import { asAdmin, asSupport, seedWithAdmins } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';
import { routesOfServer } from '../support/routes.js';

/** Any other route is for admins alone, so a new one is refused until it is named here. */
const FOR_SUPPORT = [
  /^GET \/admin(\/users|\/apps|\/apps\/:\w+|\/audit|\/audit.csv|\/sign-in)?$/,
  /^\w+ \/admin\/users\/:userId(?!\/role)/,
];
const NEEDS_RECENT_SIGN_IN =
  /^POST .*\/(delete|remove|revoke|retire|role|reset-second-factor|remove-app\/:applicationId|import)$/;

async function stage() {
  const provider = await startProvider({ seed: seedWithAdmins(), adminKey: ADMIN_KEY });
  const { store } = provider.server.deps;
  const routes = (await routesOfServer()).pages.filter((route) => / \/admin/.test(route));
  const ids = {
    userId: (await store.users.findByEmail('zoe@example.test')).id,
    applicationId: (await store.clients.find('shop-web')).application.id,
  };
  /** With a form token that is good, so that only who they are can be the cause of a refusal. */
  async function caller(page, headers = {}) {
    const csrf = page.field('csrf').getAttribute('value');
    return (route, given = ids) => {
      const [method, pattern] = route.split(' ');
      const path = pattern.replace(/:(\w+)/g, (_, name) => given[name] ?? 'any');
      return page.visitor.open(path, {
        method,
        headers,
        body: method === 'POST' ? new URLSearchParams({ csrf }) : undefined,
      });
    };
  }
  return { provider, routes, caller, ids };
}

const stored = async (provider) => {
  const { admin_keys: _lastUse, ...rest } = await provider.dump();
  return rest;
};

test('every page and form refuses nobody, a user, an app, each kind of key, and support where it is for admins', async () => {
  const { provider, routes, caller } = await stage();
  expect(routes.length).toBeGreaterThan(50);
  const stranger = async (token) =>
    caller(await new Visitor(provider).open('/account'), token && { authorization: `Bearer ${token}` });
  const { secret } = await addAdminKey(provider.server.deps, { name: 'all', rights: adminRights });
  const outsiders = {
    nobody: await stranger(),
    "an app's token": await stranger((await logIn(provider)).access_token),
    FOYER_ADMIN_KEY: await stranger(ADMIN_KEY),
    'a key with every right': await stranger(secret),
  };
  const user = await caller(await openAs(provider, pat, '/account'));
  const support = await caller(await asSupport(provider));
  await provider.server.deps.activity.flush();
  const before = await stored(provider);

  for (const route of routes) {
    for (const [name, send] of Object.entries(outsiders))
      expect((await send(route)).title, `${name}: ${route}`).toBe('Sign in');
    expect((await user(route)).status, `a user: ${route}`).toBe(403);
    if (!FOR_SUPPORT.some((pattern) => pattern.test(route)))
      expect((await support(route)).status, `support: ${route}`).toBe(403);
  }
  expect(await stored(provider)).toEqual(before);
});

test('support changes no admin and no other support person', async () => {
  const { provider, routes, caller, ids } = await stage();
  const support = await caller(await asSupport(provider));
  const before = await stored(provider);
  for (const { id: userId } of await provider.server.deps.store.users.admins())
    for (const route of routes.filter((each) => each.startsWith('POST /admin/users/')))
      expect((await support(route, { ...ids, userId })).status, route).toBe(403);
  expect(await stored(provider)).toEqual(before);
});

test('what cannot be undone waits for a recent sign-in', async () => {
  const { provider, routes, caller } = await stage();
  const admin = await caller(await asAdmin(provider));
  provider.advance(16 * 60);
  const before = await stored(provider);
  const lasting = routes.filter((route) => NEEDS_RECENT_SIGN_IN.test(route));
  expect(lasting.length).toBeGreaterThan(9);
  for (const route of lasting) expect((await admin(route)).url, route).toContain('dropped=1');
  expect(await stored(provider)).toEqual(before);
});
