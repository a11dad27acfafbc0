import { expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { succeed } from '../support/operator.js';
import { call } from '../support/people/flows.js';
import { ADMIN_KEY, admin, begin, LOGIN_URL } from '../support/people/hand-off.js';
import { asAdmin, seedWithAdmins } from '../support/people/operators.js';
import { startProvider } from '../support/provider.js';

test('with a port of its own, /admin is there and nowhere else, however it is spelt', async () => {
  const provider = await startProvider({ seed: seedWithAdmins(), adminKey: ADMIN_KEY, adminPort: 0 });
  const inside = { url: `http://127.0.0.1:${provider.server.deps.adminPort}` };
  expect((await admin(inside, 'GET', '/users')).status).toBe(200);
  const page = await asAdmin(inside, '/admin/users');
  expect([page.title, page.dom.querySelector('#other-address')]).toEqual(['Admin', null]);

  const account = await page.visitor.open(`${provider.url}/account`);
  expect([account.title, account.dom.querySelector('a[href="/admin"]')]).toEqual(['Your Account', null]);
  for (const path of ['/admin', '/admin/', '/admin/users', '//admin/users', '/%61dmin/users', '/admin/sign-in'])
    expect((await page.visitor.open(provider.url + path)).status, path).toBe(404);
  for (const path of ['/admin/v1/users', '//admin/v1/users', '/%61dmin/v1/users'])
    expect((await call(provider, path, { headers: { authorization: `Bearer ${ADMIN_KEY}` } })).status, path).toBe(404);

  await provider.server.close();
  await expect(fetch(inside.url)).rejects.toThrow();
});

test('a key that a command made is enough for --login-url', async () => {
  const provider = await startProvider();
  const doctor = async () =>
    (await runFoyer(['doctor', '--login-url', LOGIN_URL, '--public-url', provider.url, ...provider.flags])).stdout;
  expect(await doctor()).toContain('--login-url needs an admin key');
  await succeed(provider, 'admin-keys', 'add', 'site', '--rights', 'login-requests:write');
  expect(await doctor()).not.toContain('--login-url needs an admin key');
  await provider.restart({ loginUrl: LOGIN_URL });
  expect((await begin(provider)).id).toMatch(/./);
});
