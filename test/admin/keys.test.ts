import { expect, test } from 'vitest';
import { call, openAs, pat, refusal } from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({ adminKey: ADMIN_KEY });
let lastHost = 0;
const fromNewAddress = (headers) => ({ 'x-forwarded-for': `10.1.0.${++lastHost}`, ...headers });

test.each([
  ['GET', '/users'],
  ['POST', '/users'],
  ['DELETE', '/users/1'],
  ['POST', '/login-requests/1/accept'],
  ['OPTIONS', '/users'],
  ['GET', '/no-such-path'],
])('%s %s is 401 with no key or a wrong one', async (method, path) => {
  for (const key of [undefined, `${ADMIN_KEY}x`, ADMIN_KEY.slice(0, -1), ADMIN_KEY.toUpperCase()]) {
    const headers = fromNewAddress(key && { authorization: `Bearer ${key}` });
    const answer = await call(provider, `/admin/v1${path}`, { method, headers });
    expect(answer).toMatchObject(refusal(401, 'invalid_token', /admin key/));
    expect(answer.headers.get('www-authenticate')).toMatch(/^Bearer/);
  }
});

test('no other spelling of a path gets past the key', async () => {
  for (const path of [
    '//admin/v1/users',
    '/admin/v1/users/',
    '/admin/v1/%75sers',
    '/%61dmin/v1/users',
    '/ADMIN/v1/users',
  ])
    expect([path, [401, 404].includes((await call(provider, path)).status)]).toEqual([path, true]);
});

test('the key counts only in its header, and a cookie counts for nothing', async () => {
  const { visitor } = await openAs(provider, pat, '/account');
  expect((await visitor.open(`/admin/v1/users?access_token=${ADMIN_KEY}`)).status).toBe(401);
  expect((await admin(provider, 'GET', '/users', undefined, { authorization: `bearer  ${ADMIN_KEY}` })).status).toBe(
    200,
  );
});

test('a server with no key says so, whatever is sent', async () => {
  const keyless = await startProvider();
  expect(await admin(keyless, 'GET', '/users')).toMatchObject(refusal(401, 'invalid_token', /no admin key/));
  expect((await admin(keyless, 'GET', '/users', undefined, { authorization: 'Bearer undefined' })).status).toBe(401);
});

test('wrong keys are slowed for their address, and the right one never is', async () => {
  const from = fromNewAddress();
  const guess = (headers) => admin(provider, 'GET', '/users', undefined, { ...headers, authorization: 'Bearer wrong' });
  const statuses = [];
  for (let count = 0; count < 30; count++) statuses.push((await guess(from)).status);
  expect([statuses[0], statuses.at(-1)]).toEqual([401, 429]);
  const wait = Number((await guess(from)).headers.get('retry-after'));
  expect((await guess(fromNewAddress())).status).toBe(401);
  expect((await admin(provider, 'GET', '/users', undefined, from)).status).toBe(200);
  provider.advance(wait);
  expect((await guess(from)).status).toBe(401);
});

test.each([
  ['GET', '/users', 200],
  ['OPTIONS', '/users', 405],
  ['GET', '/no-such-path', 404],
  ['GET', '/users/%E0%A4%A', 400],
])('%s %s sends no CORS header and no cookie, and is not cached', async (method, path, expected) => {
  const { status, headers } = await admin(provider, method, path, undefined, { origin: 'https://shop.example.test' });
  expect(status).toBe(expected);
  expect([...headers.keys()].filter((name) => /^access-control|^set-cookie/.test(name))).toEqual([]);
  expect(headers.get('cache-control')).toBe('no-store');
});

test('under a public URL with a path, it answers with that path and without', async () => {
  const own = await startProvider({ adminKey: ADMIN_KEY, publicUrl: 'http://localhost/id' });
  for (const url of [own.url, `${own.url}/id`]) expect((await admin({ url }, 'GET', '/users')).status).toBe(200);
});
