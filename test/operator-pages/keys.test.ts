import { expect, test } from 'vitest';
import { findAdminKey } from '../../src/operator/doors/admin-keys.js';
import { requireUser } from '../../src/operator/users.js';
import { logIn, profile } from '../support/people/flows.js';
import { asAdmin, seedWithAdmins } from '../support/people/operators.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithAdmins() });

test('an admin key is made after a confirmation, shown once, listed with its last use, and revoked', async () => {
  const form = await asAdmin(provider, '/admin/keys/new');
  const refused = await form.submit({ name: 'Our site' });
  expect([refused.status, refused.text]).toEqual([400, expect.stringContaining('at least one right')]);
  const asking = await refused.submit({ rights: ['users:read', 'login-requests:write'] });
  expect(asking.text).toContain('enough to sign in as your users');
  expect(await provider.sql('select id from admin_keys')).toEqual([]);

  const made = await asking.submit();
  const secret = made.dom.querySelector('.copyable code').text;
  expect(made.headers.get('cache-control')).toBe('no-store');
  const reloaded = await asking.submit();
  expect([reloaded.status, reloaded.html.includes(secret)]).toEqual([409, false]);
  expect((await made.follow('Done')).text).toMatch(/Expires .* Never used/);
  expect(await findAdminKey(provider.server.deps, secret)).toEqual({
    name: 'Our site',
    rights: ['users:read', 'login-requests:write'],
  });

  const list = await made.follow('Done');
  expect(list.text).toContain('Last used');
  expect(list.html + provider.logs.join('')).not.toContain(secret);
  const revoking = await list.follow('Revoke');
  expect((await revoking.submit()).text).toContain('The key is revoked.');
  expect(await findAdminKey(provider.server.deps, secret)).toBeUndefined();
  expect((await revoking.submit()).status).toBe(404);
});

test('a token outlasts a rotation, and ends when its key is retired', async () => {
  const { access_token } = await logIn(provider);
  const before = await asAdmin(provider, '/admin/keys');
  const retiring = await before.follow('Retire');
  expect((await (await before.follow('Rotate')).submit()).text).toContain('There are new keys.');
  expect((await profile(provider, access_token)).status).toBe(200);
  expect((await retiring.submit()).text).toContain('The key is retired.');
  expect((await profile(provider, access_token)).body.error).toBe('invalid_token');
});

test("the page that takes an admin's role says that their keys stay", async () => {
  const { id } = await requireUser(provider.server.deps, 'olga');
  expect((await asAdmin(provider, `/admin/users/${id}/role`)).text).toContain('go on working without the role');
});
