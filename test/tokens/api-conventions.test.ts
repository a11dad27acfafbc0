import { expect, test } from 'vitest';
import { errorTable } from '../../src/oauth/error-table.js';
import {
  authorizePath,
  bearer,
  call,
  codeFor,
  exchange,
  logIn,
  pat,
  profile,
  refresh,
  refusal,
  rememberedVisitor,
  shop,
  token,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider();

function expectApiHeaders({ headers }) {
  expect(headers.get('x-amzn-requestid')).toMatch(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
  expect([headers.get('cache-control'), headers.get('pragma')]).toEqual(['no-store', 'no-cache']);
  expect(headers.get('content-type')).toBe('application/json; charset=utf-8');
}

test('good answers carry the headers, and any origin may read them without credentials', async () => {
  const tokens = await exchange(provider, await codeFor(provider));
  for (const answer of [tokens, await profile(provider, tokens.body.access_token)]) {
    expectApiHeaders(answer);
    expect(answer.headers.get('access-control-allow-origin')).toBe('*');
    expect(answer.headers.get('access-control-allow-credentials')).toBeNull();
  }
});

test.each([
  [400, 'invalid_token', '/user/profile', bearer('bad')],
  [400, 'invalid_request', '/auth/o2/%zz', {}],
  [404, 'not_found', '/auth/o2/nothing', { headers: { accept: 'text/html' } }],
  [404, 'not_found', '/nothing', { method: 'POST', body: 'x' }],
  [405, 'invalid_request', '/auth/o2/token', {}],
  [413, 'invalid_request', '/auth/o2/token', { method: 'POST', body: 'x'.repeat(70_000) }],
  [431, 'invalid_request', '/user/profile', bearer('x'.repeat(40_000))],
])('a %i is JSON with %s and its request id', async (status, error, path, init) => {
  const answer = await call(provider, path, init);
  expectApiHeaders(answer);
  expect(answer.headers.get('access-control-allow-origin')).toBe('*');
  expect(answer.status).toBe(status);
  await expect.poll(() => provider.logs.join('')).toContain(answer.body.request_id);
  expect(answer.body).toEqual({
    error,
    error_description: expect.stringMatching(/^[ -~]+$/),
    error_uri: `${provider.url}/errors/${error}`,
    request_id: answer.headers.get('x-amzn-requestid'),
  });
});

test.each(['/auth/o2/token', '/auth/O2/tokeninfo', '/user/profile', '/ap/user/profile'])(
  '%s answers a preflight',
  async (path) => {
    const { status, headers } = await call(provider, path, {
      method: 'OPTIONS',
      headers: { origin: 'https://app.test' },
    });
    expect([status, headers.get('access-control-allow-origin')]).toEqual([204, '*']);
    expect(headers.get('access-control-allow-headers')).toMatch(/authorization.*x-amz-access-token/);
  },
);

test.each(Object.entries(errorTable))('error_uri explains %s', async (code, { meaning, remedies }) => {
  const page = await new Visitor(provider).open(`/errors/${code}`);
  expect([page.status, page.title]).toEqual([200, code]);
  for (const sentence of [meaning, ...remedies]) expect(page.text).toContain(sentence);
});

test.each(['/errors/constructor', '/nothing'])('a browser gets a page for the 404 at %s', async (path) => {
  const page = await new Visitor(provider).open(path);
  expect([page.status, page.title]).toEqual([404, 'There is no page here']);
});

test('a fault is a 500 in each dialect, is logged, and tells the caller nothing of its cause', async () => {
  const broken = await startProvider();
  const visitor = await rememberedVisitor(broken);
  const tokens = await logIn(broken);
  await broken.sql('alter table authorizations rename to gone');

  const read = await profile(broken, tokens.access_token);
  expect(read).toMatchObject(refusal(500, 'ServerError', /^The server encountered an unexpected error\. Try again\.$/));
  expectApiHeaders(read);
  expect(await refresh(broken, tokens.refresh_token)).toMatchObject(refusal(500, 'server_error'));
  expect((await visitor.open(authorizePath())).answer.error).toBe('server_error');
  expect(broken.logs.find((line) => line.includes(read.body.request_id))).toContain('authorizations');
});

test('no password, secret, code or token reaches the log or the database', async () => {
  const own = await startProvider({ logLevel: 'debug' });
  const visitor = await rememberedVisitor(own);
  const code = await codeFor(own, {}, { visitor });
  const { access_token, refresh_token } = (await exchange(own, code)).body;
  await call(own, `/user/profile?access_token=${access_token}`);
  await call(own, `/user/profile&access_token=${access_token}`);
  await call(own, `/auth/o2/token?refresh_token=${refresh_token}`);
  await token(own, { grant_type: shop.client_secret });
  await (await new Visitor(own).open(authorizePath())).submit({
    email: pat.password,
    password: 'typed into the wrong field',
  });

  const recorded = own.logs.join('') + JSON.stringify(await own.dump());
  expect(recorded).toContain('"route":"/user/profile"');
  const session = await visitor.cookie('foyer_session');
  for (const secret of [
    pat.password,
    shop.client_secret,
    code,
    session,
    access_token.slice(-40),
    refresh_token.slice(-40),
  ]) {
    expect(recorded).not.toContain(secret);
  }
});
