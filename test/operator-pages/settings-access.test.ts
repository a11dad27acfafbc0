import { beforeAll, expect, test } from 'vitest';
import { saveApi } from '../../src/operator/apis.js';
import { addAdminKey } from '../../src/operator/doors/admin-keys.js';
import { addProvider } from '../../src/operator/doors/providers.js';
import { listKeys } from '../../src/operator/keys.js';
import { openAs, pat } from '../support/people/flows.js';
import { asAdmin, asSupport, seedWithAdmins } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithAdmins() });
const ids = {};
const callers = {};

/** Each with whether it takes a form, and whether that needs a recent sign-in. */
const pages = [
  ['/admin/scopes', false, false],
  ['/admin/scopes/new', true, false],
  ['/admin/scopes/edit?name=orders:read', true, false],
  ['/admin/scopes/remove?name=orders:read', true, true],
  ['/admin/apis/new', true, false],
  ['/admin/apis/API/edit', true, false],
  ['/admin/apis/API/remove', true, true],
  ['/admin/providers', false, false],
  ['/admin/providers/new', true, true],
  ['/admin/providers/corp/edit', true, true],
  ['/admin/providers/corp/issuer', true, true],
  ['/admin/providers/corp/remove', true, true],
  ['/admin/keys', false, false],
  ['/admin/keys/new', true, true],
  ['/admin/keys/KEY/revoke', true, true],
  ['/admin/keys/rotate', true, true],
  ['/admin/keys/SIGNING/retire', true, true],
];

beforeAll(async () => {
  const { deps } = provider.server;
  await addProvider(deps, { id: 'corp', name: 'C', issuer: 'http://127.0.0.1:9', clientId: 'a', clientSecret: 'b' });
  const key = await addAdminKey(deps, { name: 'site', rights: ['providers:write', 'scopes:write'] });
  ids.API = (await saveApi(deps, 'https://api.example.test', { name: 'API' })).id;
  ids.KEY = key.id;
  ids.SIGNING = (await listKeys(deps))[0].id;
  callers.stale = await asAdmin(provider, '/account');
  provider.advance(16 * 60);
  callers.support = await asSupport(provider, '/account');
  callers.user = await openAs(provider, pat, '/account');
  callers.key = await new Visitor(provider).open('/account');
  callers.key.visitor.headers.authorization = `Bearer ${key.secret}`;
});

function post(page, path) {
  const body = new URLSearchParams({ csrf: page.field('csrf').getAttribute('value'), confirmed: 'yes' });
  return page.visitor.open(path, { method: 'POST', body, headers: { origin: provider.url } });
}

test.each(pages)('%s is only for an admin', async (pattern, takesForm, needsRecent) => {
  const path = pattern.replace(/[A-Z]+/, (name) => ids[name]);
  const { stale, support, user, key } = callers;
  const asksToSignIn = (page) => page.field('password') !== null;
  const get = (page) => page.visitor.open(path);
  for (const send of takesForm ? [get, (page) => post(page, path)] : [get]) {
    expect([(await send(support)).status, (await send(user)).status]).toEqual([403, 403]);
    expect(asksToSignIn(await send(key))).toBe(true);
    expect(asksToSignIn(await send(stale))).toBe(needsRecent);
  }
  expect(await provider.sql("select subject from audit_events where event = 'admin-page'")).toEqual([]);
});
