import { execFileSync } from 'node:child_process';
import { createServer } from 'foyer-login';
import { createAdminClient } from 'foyer-login/admin';
import { createLoginClient } from 'foyer-login/client';
import { decodeJwt } from 'jose';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { startKit } from '../support/kit.js';
import { temporaryFolder } from '../support/provider.js';

async function start() {
  const provider = await startKit({ loginUrl: 'http://localhost/login' });
  return { provider, ...createAdminClient({ url: provider.url, key: provider.adminKey }) };
}

describe('login requests', () => {
  /** Begins a login as a browser would. `land` follows a redirectTo as far as the app's return URL. */
  async function begin(provider, parameters = {}) {
    const client = provider.clients.find(({ type }) => type === 'web');
    const query = { client_id: client.id, redirect_uri: client.returnUrls[0], response_type: 'code', scope: 'openid' };
    const cookies = [];
    async function land(url) {
      if (!url.startsWith(provider.url)) return new URL(url).searchParams;
      const { headers } = await fetch(url, { redirect: 'manual', headers: { cookie: cookies.join('; ') } });
      cookies.push(...headers.getSetCookie().map((cookie) => cookie.split(';')[0]));
      return land(new URL(headers.get('location'), url).href);
    }
    const atSite = await land(`${provider.endpoints.authorize}?${new URLSearchParams({ ...query, ...parameters })}`);
    return { id: atSite.get('login_request'), client, query, land };
  }

  test('get tells what is asked, and reject leads back to the app', async () => {
    const { provider, loginRequests } = await start();
    const { id, client, land } = await begin(provider, { prompt: 'login', max_age: 60, login_hint: 'a@example.test' });
    expect(await loginRequests.get(id)).toEqual({
      application: { id: expect.any(String), name: expect.any(String) },
      clientId: client.id,
      scopes: ['openid'],
      prompt: ['login'],
      maxAge: 60,
      loginHint: 'a@example.test',
      locale: null,
      expiresAt: expect.stringMatching(/^\d{4}-.*Z$/),
    });
    expect((await land((await loginRequests.reject(id)).redirectTo)).get('error')).toBe('access_denied');
  });

  test.each([
    ['a Date', (seconds) => new Date(seconds * 1000)],
    ['seconds', (seconds) => seconds],
  ])('accept takes a bigint id, and %s as authTime', async (_kind, timeOf) => {
    const { provider, loginRequests, users } = await start();
    const { id, client, query, land } = await begin(provider, { max_age: 3600 });
    const [accountId, seconds] = [2n ** 63n - 1n, Math.floor((await provider.clock.now()) / 1000) - 600];
    await users.create({ accountId });
    await provider.issueTokens({ clientId: client.id, scope: 'openid', accountId: String(accountId) });

    const { redirectTo } = await loginRequests.accept(id, { accountId, name: 'Ada', authTime: timeOf(seconds) });
    const code = (await land(redirectTo)).get('code');
    const body = new URLSearchParams({
      ...query,
      grant_type: 'authorization_code',
      code,
      client_secret: client.secret,
    });
    const { id_token } = await (await fetch(provider.endpoints.token, { method: 'POST', body })).json();
    expect(decodeJwt(id_token).auth_time).toBe(seconds);
    expect(await users.get('9223372036854775807')).toMatchObject({ name: 'Ada' });
    await expect(loginRequests.accept(id, { accountId: 2 })).rejects.toMatchObject({ code: 'conflict', status: 409 });
  });
});

describe('users', () => {
  test('are made, read, changed and deleted', async () => {
    const { users } = await start();
    const made = await users.create({ accountId: 0, name: 'Ada', postalCode: '02134', claims: { plan: null } });
    expect(made).toEqual({
      accountId: '0',
      name: 'Ada',
      email: null,
      emailVerified: false,
      postalCode: '02134',
      username: null,
      givenName: null,
      familyName: null,
      picture: null,
      language: null,
      termsAcceptedAt: null,
      claims: { plan: null },
      disabled: false,
      consoleAllowed: false,
      adminRole: null,
      createdAt: expect.any(String),
    });
    const changed = await users.update(0n, { name: undefined, postalCode: null, disabled: true });
    expect([changed, await users.get('0')]).toEqual(Array(2).fill({ ...made, postalCode: null, disabled: true }));
    await users.delete(0);
    await expect(users.get(0)).rejects.toMatchObject({ name: 'AdminError', code: 'not_found', status: 404 });
    expect((await users.create({ name: 'No id' })).accountId).toMatch(/\w/);
  });

  test('an id may hold whatever a URL gives a meaning to', async () => {
    const { users } = await start();
    const ids = ['a', 'a/apps', '../a', 'a?b', 'a#b', 'a;b', '%61', '100%', '%2e%2e', '...', 'a\\b', 'a b+c', 'é|😀'];
    ids.push('é/'.repeat(100));
    for (const accountId of ids) await users.create({ accountId });
    for (const accountId of ids) expect((await users.get(accountId)).accountId).toBe(accountId);
  });

  test('are listed by the page, or all at once', async () => {
    const { users } = await start();
    for (const n of [1, 2, 3, 4, 5]) await users.create({ accountId: n, email: `a+${n}@club.test` });
    const first = await users.list({ search: 'a+', limit: 3, cursor: null });
    const last = await users.list({ search: 'a+', limit: 3, cursor: first.nextCursor });
    expect([first.items.length, last.items.length, last.nextCursor]).toEqual([3, 2, null]);
    const all = [];
    for await (const user of users.listAll({ search: 'a+', limit: 2 })) all.push(user);
    expect(all).toEqual([...first.items, ...last.items]);
    expect((await users.list()).items).toHaveLength(6);
  });

  test('keep their apps when they are signed out, until one is removed', async () => {
    const { provider, users } = await start();
    await users.create({ accountId: 7, name: 'Ada' });
    const { access_token } = await provider.issueTokens({ clientId: 'test-web', accountId: '7' });
    const readProfile = () => createLoginClient({ url: provider.url, clientId: 'test-web' }).readProfile(access_token);
    await users.signOut(7);
    const { items } = await users.apps(7);
    expect(items).toMatchObject([{ scopes: ['profile'], userId: (await readProfile()).userId }]);
    await users.removeApp(7, items[0].applicationId);
    await expect(readProfile()).rejects.toMatchObject({ code: 'invalid_token' });
  });

  test("Foyer's refusal keeps its words and its request id", async () => {
    const { users } = await start();
    await expect(users.create({ email: 'nobody' })).rejects.toMatchObject({
      code: 'invalid_request',
      status: 400,
      message: expect.stringContaining('name@example.com'),
      requestId: expect.stringMatching(/\w/),
    });
  });
});

test("a public URL may have a path and a last slash, and a key a file's line break", async () => {
  const key = 'k'.repeat(32);
  const settings = { port: 0, data: temporaryFolder(), logLevel: 'silent', adminKey: key };
  const server = await createServer({ ...settings, publicUrl: 'http://localhost/sign/in' });
  onTestFinished(() => server.close());
  const { users } = createAdminClient({ url: `http://127.0.0.1:${server.port}/sign/in/`, key: `${key}\n` });
  expect(await users.list()).toEqual({ items: [], nextCursor: null });
});

test('CommonJS can require it', () => {
  const program = "console.log(Object.keys(require('foyer-login/admin')).join())";
  const output = execFileSync(process.execPath, ['--input-type=commonjs', '-e', program], { cwd: ROOT });
  expect(String(output)).toBe('AdminError,createAdminClient\n');
});
