import { inspect } from 'node:util';
import { AdminError, createAdminClient } from 'foyer-login/admin';
import { describe, expect, test, vi } from 'vitest';
import { startKit } from '../support/kit.js';
import { startLoopbackServer } from '../support/servers/loopback-server.js';

const key = 'a-key-that-no-message-may-hold-0123';

async function expectFailure(action, expected) {
  const error = await action().catch((error) => error);
  expect(error).toBeInstanceOf(AdminError);
  expect(error).toMatchObject(expected);
  expect(inspect(error, { depth: null })).not.toContain(key);
}

describe('options', () => {
  test.each([
    [{ url: undefined }, 'whole public URL'],
    [{ url: 'localhost:4000' }, 'whole public URL'],
    [{ url: key }, 'whole public URL'],
    [{ url: `https://me:${key}@localhost` }, 'no password'],
    [{ url: 'https://localhost/?a' }, 'query'],
    [{ url: 'http://login.example.test' }, 'https://'],
    [{ key: undefined }, 'FOYER_ADMIN_KEY'],
    [{ key: `Bearer ${key}` }, 'without spaces'],
    [{ key: `${key}\n${key}` }, 'without spaces'],
    [{ timeoutMs: 0 }, 'timeoutMs'],
  ])('%j is refused', (options, words) =>
    expectFailure(async () => createAdminClient({ url: 'http://localhost', key, ...options }), {
      code: 'invalid_options',
      message: expect.stringContaining(words),
    }),
  );

  test('plain HTTP can be allowed, and a printed client does not show its key', async () => {
    const fetch = vi.fn(async () => new Response(null, { status: 204 }));
    const admin = createAdminClient({ url: 'http://foyer.test:4000', key, fetch, dangerouslyAllowHttp: true });
    await admin.users.signOut(7);
    expect(fetch.mock.calls[0][0]).toBe('http://foyer.test:4000/admin/v1/users/7/sign-out');
    expect(inspect(admin, { depth: null })).not.toContain(key);
  });
});

describe('nothing is sent', () => {
  const fetch = vi.fn();
  const { users, loginRequests } = createAdminClient({ url: 'http://localhost', key, fetch });
  async function expectRefused(action, words = '') {
    await expectFailure(action, { code: 'invalid_argument', message: expect.stringContaining(words) });
    expect(fetch).not.toHaveBeenCalled();
  }

  test.each([[undefined], [null], [''], ['.'], ['..'], ['\ud800'], [['a']], [{}], [1.5], [2 ** 53], [Number.NaN]])(
    'for the id %j',
    async (id) => {
      for (const name of ['get', 'update', 'delete', 'signOut', 'apps', 'removeApp'])
        await expectRefused(() => users[name](id, 'app'), 'accountId');
      await expectRefused(() => users.removeApp(7, id), 'applicationId');
      for (const call of Object.values(loginRequests)) await expectRefused(() => call(id, { accountId: 7 }), 'login');
    },
  );

  test.each([
    ['accountId', undefined],
    ['accountId', 2 ** 53],
    ['authTime', new Date('never')],
    ['authTime', Number.NaN],
  ])('when %s is %s', (field, value) =>
    expectRefused(() => loginRequests.accept('id', { accountId: 7, [field]: value }), field),
  );

  test('for claims that are no JSON', () => expectRefused(() => users.update(7, { claims: { n: 1n } }), 'bigint'));
});

describe('answers', () => {
  const usersBehind = async (handler, options) =>
    createAdminClient({ url: await startLoopbackServer(handler), key, ...options }).users;

  test('a wrong key', async () => {
    const { users } = createAdminClient({ url: (await startKit()).url, key });
    await expectFailure(() => users.list(), { code: 'invalid_token', status: 401 });
  });

  test.each([
    [200, '<h1>Welcome</h1>', 'invalid_response'],
    [200, '{}', 'invalid_response'],
    [200, 'null', 'invalid_response'],
    [404, '{"error":"not_found"}', 'invalid_response'],
    [429, '', 'too_many_requests'],
    [500, key, 'server_error'],
    [502, '<h1>Bad Gateway</h1>', 'temporarily_unavailable'],
    [403, JSON.stringify({ error: 'blocked', error_description: `Bearer ${key}` }), 'blocked'],
  ])("a proxy's %i %s is %s", async (status, body, code) => {
    const users = await usersBehind((_request, response) => response.writeHead(status).end(body));
    await expectFailure(() => users.get(7), { code, status });
    await expectFailure(() => users.delete(7), { code, status });
  });

  test('a redirect is not followed', async () => {
    const paths = [];
    const users = await usersBehind((request, response) => {
      paths.push(request.url);
      response.writeHead(307, { location: '/elsewhere' }).end();
    });
    await expectFailure(() => users.get(7), { code: 'invalid_response', message: expect.stringContaining('redirect') });
    expect(paths).toEqual(['/admin/v1/users/7']);
  });

  test('an answer that never ends, and a dropped connection', async () => {
    const stalling = await usersBehind((_request, response) => response.write('{'), { timeoutMs: 50 });
    await expectFailure(() => stalling.get(7), { code: 'timeout', status: undefined });
    const dropping = await usersBehind((request) => request.socket.destroy());
    await expectFailure(() => dropping.get(7), { code: 'network_error' });
  });
});
