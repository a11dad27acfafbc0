import { expect, test } from 'vitest';
import { setAdminRole } from '../../src/operator/admins.js';
import { addAdminKey } from '../../src/operator/doors/admin-keys.js';
import { addProvider } from '../../src/operator/doors/providers.js';
import { disableUser, requireUser, signUserOut } from '../../src/operator/users.js';
import { corp } from '../admin/calling.js';
import { runFoyer } from '../support/command.js';
import { succeed } from '../support/operator.js';
import { enrol } from '../support/people/authenticator.js';
import { openAs, pat, zoe } from '../support/people/flows.js';
import { begin, handOffSettings } from '../support/people/hand-off.js';
import { asAdmin, asSupport, olga, pageAbout, sam, seedWithAdmins } from '../support/people/operators.js';
import { startProvider } from '../support/provider.js';

const tabsOf = (page) => page.dom.querySelectorAll('.tabs a').map((tab) => tab.text);

test('the seed lets an admin and a support person in, and nobody else', async () => {
  const provider = await startProvider({ seed: seedWithAdmins() });
  expect(tabsOf(await asAdmin(provider))).toContain('Keys');
  expect(tabsOf(await asSupport(provider))).toEqual(['Overview', 'Users', 'Apps', 'Audit']);
  const refused = await openAs(provider, pat, '/admin');
  expect(refused.status).toBe(403);
  expect(refused.dom.querySelector('a[href="/admin"]')).toBeNull();

  await provider.restart({ seed: seedWithAdmins(({ seed }) => delete seed.users.at(-2).admin) });
  expect((await asAdmin(provider)).status).toBe(403);
});

const PUBLIC = { publicUrl: 'http://id.example.test', insecureHttp: 'allow' };

test('a command gives and takes a role, which counts from the next request', async () => {
  const seed = seedWithAdmins(({ seed }) => Object.assign(seed.users[1], { emailVerified: false }));
  const provider = await startProvider({ seed });
  const { visitor } = await openAs(provider, pat, '/admin');
  await succeed(provider, 'users', 'allow-admin', 'PAT@example.test', '--role', 'Support');
  expect(tabsOf(await visitor.open('/admin'))).not.toContain('Keys');
  await succeed(provider, 'users', 'allow-admin', pat.email);
  expect(tabsOf(await visitor.open('/admin'))).toContain('Keys');
  await succeed(provider, 'users', 'allow-admin', pat.email, '--revoke');
  expect((await visitor.open('/admin')).status).toBe(403);
  expect((await runFoyer(['users', 'allow-admin', zoe.email, ...provider.flags])).stderr).toContain('is not confirmed');
});

test('away from loopback, an admin needs a second factor, given at this sign-in', async () => {
  const provider = await startProvider({ seed: seedWithAdmins(), ...PUBLIC });
  const refused = await asAdmin(provider);
  expect([refused.status, refused.text]).toEqual([403, expect.stringContaining('Add a passkey or an authenticator')]);

  const { page, nextCode } = await enrol(provider, olga);
  const again = await (await page.visitor.open('/admin')).follow('Sign in again');
  expect((await (await again.submit(olga)).submit({ code: nextCode() })).title).toBe('Admin');
});

test("the password alone cannot add a factor to an admin's account that has a passkey", async () => {
  const provider = await startProvider({ seed: seedWithAdmins(), ...PUBLIC });
  const { store } = provider.server.deps;
  const { id: userId } = await store.users.findByAccountId('olga');
  await store.passkeys.add({ id: 'key', userId, name: 'Key', publicKey: '', counter: 0, createdAt: 0, usedAt: null });
  for (const path of ['authenticator', 'new-passkey', 'passkey?id=key'])
    expect((await asAdmin(provider, `/account/security/${path}`)).text).toContain('Sign in again, with your passkey');
});

test("the operator's own login vouches for a second factor with mfa", async () => {
  const provider = await startProvider({ seed: seedWithAdmins(), ...handOffSettings, ...PUBLIC });
  const statusWith = async (amr) => {
    const request = await begin(provider, '/admin');
    const wayBack = await request.wayBack('accept', { accountId: 'olga', amr });
    return (await request.visitor.open(wayBack.replace(PUBLIC.publicUrl, ''))).status;
  };
  expect([await statusWith(['pwd']), await statusWith(['pwd', 'mfa'])]).toEqual([403, 200]);
});

test('no page removes the last admin, also when two remove each other at once', async () => {
  const provider = await startProvider({ seed: seedWithAdmins() });
  const own = await pageAbout(await asAdmin(provider), olga.email);
  const refusals = [
    await own.press('Disable'),
    await (await own.follow('Delete')).press('Delete'),
    await (await own.follow('Change role')).press('Save', { role: 'support' }),
    await (await own.visitor.open('/account/delete')).submit({ password: olga.password }),
  ];
  for (const { status, text } of refusals) expect([status, text]).toEqual([409, expect.stringContaining('last admin')]);

  const aboutSam = await (await (await pageAbout(own, sam.email)).follow('Change role')).press('Save', {
    role: 'admin',
  });
  const forms = [
    await aboutSam.follow('Change role'),
    await (await pageAbout(await asSupport(provider), olga.email)).follow('Change role'),
  ];
  await Promise.all(forms.map((form) => form.press('Save', { role: 'none' })));
  expect(await provider.server.deps.store.users.admins()).toHaveLength(1);
});

test('what an admin had begun does nothing once their role or their access has ended', async () => {
  const provider = await startProvider({ seed: seedWithAdmins() });
  const { deps } = provider.server;
  const find = (name) => requireUser(deps, name);
  for (const end of [(user) => signUserOut(deps, user), (user) => setAdminRole(deps, user, null)]) {
    const underWay = { ...deps, caller: { door: 'page', address: '', admin: await find('olga') } };
    await end(await find('olga'));
    await expect(disableUser(underWay, await find(pat.email))).rejects.toThrow('Your access changed');
    await expect(addAdminKey(underWay, { name: 'parting', rights: ['users:write'] })).rejects.toThrow(
      'Your access changed',
    );
    await expect(addProvider(underWay, corp)).rejects.toThrow('Your access changed');
  }
});

test('an address that is typed with a slash at its end opens the same page', async () => {
  const provider = await startProvider({ seed: seedWithAdmins(), consoleAccess: 'anyone' });
  const { visitor, title } = await asAdmin(provider, '/admin/');
  expect(title).toBe('Admin');
  for (const [path, words] of [
    ['/admin/users/?search=zoe', '1 match'],
    ['/account/', 'Connected apps'],
    ['/console/', 'App Console'],
  ])
    expect(await visitor.open(path), path).toMatchObject({ status: 200, text: expect.stringContaining(words) });
});
