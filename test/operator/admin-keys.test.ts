import { expect, test } from 'vitest';
import {
  addAdminKey,
  findAdminKey,
  listAdminKeys,
  requireAdminKey,
  revokeAdminKey,
} from '../../src/operator/doors/admin-keys.js';
import { runFoyer } from '../support/command.js';
import { succeed } from '../support/operator.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: null });
const add = (name, more) => addAdminKey(provider.server.deps, { name, rights: ['users:read'], ...more });
const find = (secret) => findAdminKey(provider.server.deps, secret);

test('the command prints a key alone, which outlasts a new master key, and ends when it is revoked', async () => {
  const foyer = await startProvider({ seed: null });
  const rights = ['--rights', 'Login-Requests:write, users:read', '--expires', '90d'];
  const printed = await succeed(foyer, 'admin-keys', 'add', 'deploy', ...rights);
  expect(printed).toMatch(/^foyer_admin_[0-9a-f]{64}\n$/);
  const secret = printed.trim();
  await succeed(foyer, 'keys', 'change-master');
  await foyer.restart({ seed: null });
  expect(await findAdminKey(foyer.server.deps, secret)).toEqual({
    name: 'deploy',
    rights: ['users:read', 'login-requests:write'],
  });
  const [listed] = JSON.parse(await succeed(foyer, 'admin-keys', 'list', '--json'));
  expect(listed).toMatchObject({ name: 'deploy', expired: false, lastUsedAt: new Date(foyer.now).toISOString() });
  expect(Date.parse(listed.expiresAt) - Date.parse(listed.createdAt)).toBe(90 * 86_400_000);
  const kept = [await foyer.sql('select * from admin_keys'), await foyer.sql('select * from audit_events'), foyer.logs];
  expect(JSON.stringify(kept)).not.toContain(secret.slice(-64));

  const byMistake = await runFoyer(['admin-keys', 'revoke', secret, '--yes', ...foyer.flags]);
  expect(byMistake).toMatchObject({ code: 1, stderr: expect.not.stringContaining(secret) });
  await succeed(foyer, 'admin-keys', 'revoke', 'Deploy', '--yes');
  expect(await findAdminKey(foyer.server.deps, secret)).toBeUndefined();
});

test('a key ends at its expiry, and a near miss is no key', async () => {
  const { secret } = await add('short', { expires: '1h' });
  provider.advance(3599);
  expect(await find(secret)).toBeDefined();
  for (const wrong of ['', `${secret}0`, secret.slice(-64), `${secret}\0`]) expect(await find(wrong)).toBeUndefined();
  provider.advance(1);
  expect(await find(secret)).toBeUndefined();
});

test('its use is noted once a minute', async () => {
  const { secret } = await add('busy');
  const usedAfter = async (seconds) => {
    provider.advance(seconds);
    await find(secret);
    return (await requireAdminKey(provider.server.deps, 'busy')).usedAt;
  };
  const first = await usedAfter(0);
  expect([first, await usedAfter(59), await usedAfter(1)]).toEqual([provider.now - 60_000, first, provider.now]);
});

test.each([
  ['name', { name: ' ' }],
  ['name', { name: 'a'.repeat(61) }],
  ['name', { name: '=cmd' }],
  ['rights', { rights: [' , '] }],
  ['rights', { rights: ['users'] }],
  ['rights', { rights: ['admin-keys:write'] }],
  ['expires', { expires: '90' }],
  ['expires', { expires: '0d' }],
  ['expires', { expires: '9999d' }],
])('%s is refused in %j', async (field, given) => {
  await expect(add('refused', given)).rejects.toMatchObject({ field });
});

test('a name is one key’s, in any case, also when two ask at once', async () => {
  const results = await Promise.allSettled([add('twin'), add('TWIN')]);
  expect(results.map(({ reason }) => reason?.message).filter(Boolean)).toEqual([expect.stringContaining('already')]);
});

test('a key can neither make nor revoke one', async () => {
  const key = await add('limited');
  const deps = { ...provider.server.deps, caller: { door: 'api', address: '127.0.0.1', name: 'key:limited' } };
  await expect(addAdminKey(deps, { name: 'more', rights: ['users:write'] })).rejects.toThrow('cannot make');
  await expect(revokeAdminKey(deps, key)).rejects.toThrow('cannot make or revoke');
  expect((await listAdminKeys(deps)).map(({ name }) => name)).toContain('limited');
});
