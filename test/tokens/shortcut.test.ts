import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { basic, bearer, form, logIn, shop } from '../support/people/flows.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider();

/** Without what differs from one answer to the next. */
async function answerTo(path, init) {
  const response = await fetch(provider.url + path, init);
  const { date: _date, 'x-amzn-requestid': id, ...headers } = Object.fromEntries(response.headers);
  const body = (await response.text()).replaceAll(id, 'ID').replace(/At(za|c|zr)\|[\w-]+/g, 'TOKEN');
  const {
    time: _time,
    ms: _ms,
    requestId,
    ...logged
  } = await vi.waitFor(() => JSON.parse(provider.logs.find((line) => line.includes(id))));
  return { status: response.status, headers, body, logged, hasId: requestId === id };
}

test('the shortcut answers and logs just as the long way does', async () => {
  const { access_token, refresh_token } = await logIn(provider);
  const posted = (values, headers) => ({ method: 'POST', body: form(values), headers });
  const narrow = (await logIn(provider, { scope: 'orders:read' })).access_token;
  const statuses = [];
  for (const [path, init] of [
    ['/user/profile', bearer(access_token)],
    ['/user/profile', bearer(narrow)],
    ['/user/profile', { headers: { authorization: `DPoP ${access_token}`, dpop: 'none' } }],
    ['/ap/user/profile', bearer(access_token)],
    ['/auth/o2/tokeninfo', {}],
    ['/auth/o2/introspect', posted({ ...shop, token: access_token })],
    ['/auth/o2/token', posted({ ...shop, grant_type: 'refresh_token', refresh_token })],
    ['/auth/o2/token', posted({ grant_type: 'client_credentials' }, basic('shop-web:wrong'))],
    ['/auth/o2/token', posted({})],
    ['/auth/o2/token', posted({ padding: 'x'.repeat(70_000) })],
  ]) {
    // With a query, a request is not one of the usual.
    const [short, long] = [await answerTo(path, init), await answerTo(`${path}?long`, init)];
    expect(short, path).toEqual(long);
    statuses.push(short.status);
  }
  expect(statuses).toEqual([200, 401, 400, 200, 400, 200, 200, 401, 400, 413]);
});

test('a form that arrives in pieces is read whole, and one that is cut off is dropped', async () => {
  const body = String(form({ ...shop, grant_type: 'client_credentials', scope: 'messaging:push' }));
  const begin = async () => {
    const headers = {
      'content-type': 'application/x-www-form-urlencoded',
      'content-length': body.length,
      expect: '100-continue',
    };
    const sending = request(`${provider.url}/auth/o2/token`, { method: 'POST', headers }).on('error', () => undefined);
    await once(sending, 'continue');
    await new Promise((written) => sending.write(body.slice(0, 20), written));
    return sending;
  };
  (await begin()).destroy();
  const [response] = await once((await begin()).end(body.slice(20)), 'response');
  expect((await json(response)).scope).toBe('messaging:push');
});
