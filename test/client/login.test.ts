import { createLoginClient, LoginError } from 'foyer-login/client';
import { describe, expect, test } from 'vitest';
import { startSite } from '../support/browser/site.js';
import { sharedKit } from '../support/kit.js';
import { blog, pat, shop } from '../support/people/flows.js';

const provider = await sharedKit();
const credentials = { clientId: shop.client_id, clientSecret: shop.client_secret, redirectUri: shop.redirect_uri };
const client = (options) => createLoginClient({ url: provider.url, ...credentials, ...options });
const failure = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

async function begin(login, options) {
  const { url, pending } = await login.startLogin(options);
  return { url, pending, back: await provider.signIn(url) };
}

describe('a redirect login', () => {
  test('takes two calls, with fresh 256-bit state and PKCE, and returns to its page', async () => {
    const login = client();
    const { url, pending, back } = await begin(login, {
      optionalScope: 'postal_code',
      returnTo: '/orders/é?page=2#top',
    });
    const query = new URL(url).searchParams;
    expect(Buffer.from(query.get('state'), 'base64url')).toHaveLength(32);
    expect([query.get('code_challenge_method'), query.get('scope_data')]).toEqual([
      'S256',
      '{"postal_code":{"essential":false}}',
    ]);
    expect((await login.startLogin()).url).not.toContain(query.get('state'));
    expect(pending).toBe(encodeURIComponent(pending));

    const { tokens, returnTo } = await login.finishLogin(back.replace('https://shop.example.test', ''), pending);
    expect(returnTo).toBe('/orders/%C3%A9?page=2#top');
    expect(tokens.scopes).toEqual(['profile', 'postal_code']);
    expect(Math.round((tokens.expiresAt - Date.now()) / 60_000)).toBe(60);
    expect(await login.readProfile(tokens.accessToken)).toEqual({
      userId: (await login.verifyToken(tokens.accessToken)).userId,
      name: 'Pat Example',
      email: pat.email,
      postalCode: '02134',
    });
  });

  test("refuses another login's answer, another's code, and another issuer", async () => {
    const login = client();
    const [mine, theirs] = [await begin(login), await begin(login)];
    const codeOf = (url) => new URL(url).searchParams.get('code');
    const codes = await Promise.all(
      [
        [theirs.back, mine.pending],
        [mine.back, undefined],
        [`${shop.redirect_uri}?code=x`, ''],
        [mine.back.replace(codeOf(mine.back), codeOf(theirs.back)), mine.pending],
        [mine.back.replace(/iss=.*/, 'iss=https://other.test'), mine.pending],
        [mine.back.replace(/&iss=.*/, ''), mine.pending],
      ].map(async ([url, pending]) => (await failure(login.finishLogin(url, pending))).code),
    );
    expect(codes).toEqual([
      'invalid_state',
      'invalid_state',
      'invalid_state',
      'invalid_grant',
      'invalid_response',
      'invalid_response',
    ]);
  });

  test('reports a cancel', async () => {
    const login = client();
    const { url, pending } = await login.startLogin();
    const location = await provider.signIn(url, { decision: 'deny' });
    expect(await failure(login.finishLogin(new URL(location), pending))).toMatchObject({ code: 'access_denied' });
  });

  test('works with endpoints given one by one, and a provider that sends no iss', async () => {
    const paths = { authorize: '/ap/oa', token: '/auth/o2/token', tokenInfo: '/auth/O2/tokeninfo' };
    const endpoints = Object.fromEntries(Object.entries(paths).map(([name, path]) => [name, provider.url + path]));
    const login = client({ url: undefined, endpoints });
    const { back, pending } = await begin(login);
    const { tokens } = await login.finishLogin(back.replace(/&iss=.*/, ''), pending);
    expect(await login.verifyToken(tokens.accessToken)).toHaveProperty('userId');
    expect((await failure(login.readProfile(tokens.accessToken))).message).toContain('endpoints.profile');
  });
});

test("verifyToken refuses another client's token, even from the same company, and anything that is no token", async () => {
  const { access_token } = await provider.issueTokens({ clientId: blog.client_id });
  expect(await failure(client().verifyToken(access_token))).toMatchObject({
    code: 'wrong_audience',
    requestId: expect.any(String),
  });
  for (const token of [undefined, ['x'], 'a\r\nb', 'Atza|x'])
    expect((await failure(client().verifyToken(token))).code).toBe('invalid_token');
});

test('simultaneous refreshes share one request, and a logout ends them', async () => {
  const login = client();
  const { refresh_token } = await provider.issueTokens({ clientId: shop.client_id });
  const results = await Promise.all([1, 2, 3, 4, 5].map(() => login.refresh(refresh_token)));
  expect([(await provider.requests()).length, new Set(results.map(({ accessToken }) => accessToken)).size]).toEqual([
    1, 1,
  ]);
  expect((await login.refresh(refresh_token)).accessToken).not.toBe(results[0].accessToken);

  await login.logout(results[0].accessToken);
  const error = await failure(login.refresh(refresh_token));
  expect(error).toBeInstanceOf(LoginError);
  expect(error).toMatchObject({
    code: 'invalid_grant',
    status: 400,
    requestId: expect.stringMatching(/^[\da-f-]{36}$/),
  });
});

describe('a provider that misbehaves', () => {
  const calls = {
    refresh: (login) => login.refresh('Atzr|x'),
    readProfile: (login) => login.readProfile('Atza|x'),
    verifyToken: (login) => login.verifyToken('Atza|x'),
    logout: (login) => login.logout('Atza|x'),
    startDeviceLogin: (login) => login.startDeviceLogin(),
    exchangePopupCode: (login) => login.exchangePopupCode('x'),
  };
  const codeFrom = async (handler, call, options) =>
    (await failure(call(client({ url: (await startSite(handler)).url, ...options })))).code;
  const json = (status, body) => (_request, response) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));

  test.each(Object.entries(calls))('gives %s a stable code', async (_name, call) => {
    expect(await codeFrom((_request, response) => response.write('{'), call, { timeoutMs: 30 })).toBe('timeout');
    expect(await codeFrom((request) => request.socket.destroy(), call)).toBe('network_error');
    expect(await codeFrom((_request, response) => response.writeHead(502).end('<html>'), call)).toBe(
      'temporarily_unavailable',
    );
    expect(await codeFrom(json(500, { error: 'ServerError' }), call)).toBe('server_error');
    expect(await codeFrom((_request, response) => response.writeHead(307, { location: '/' }).end(), call)).toBe(
      'invalid_response',
    );
  });

  test.each([
    ['readProfile', { name: 'No id' }],
    ['readProfile', { user_id: 'u', name: { first: 'x' } }],
    ['readProfile', { user_id: 'u', email: 'a@b.test\r\nBcc: c@d.test' }],
    ['verifyToken', { user_id: 'u', exp: 1 }],
    ['refresh', { token_type: 'bearer', expires_in: 1 }],
    ['startDeviceLogin', null],
  ])('has its answer to %s checked: %j', async (name, body) => {
    expect(await codeFrom(json(200, body), calls[name])).toBe('invalid_response');
  });
});

test.each([
  [{ url: undefined }, /no default host/],
  [{ url: 'login.example.com' }, /whole URL/],
  [{ url: 'http://login.example.com' }, /https/],
  [{ endpoints: { tokeninfo: 'https://x.test' } }, /no endpoint "tokeninfo"/],
  [{ clientId: '' }, /clientId/],
  [{ clientSecret: 123 }, /clientSecret/],
  [{ timeoutMs: 0 }, /timeoutMs/],
])('the options %j are refused at once', (options, message) => {
  expect(() => client(options)).toThrow(message);
});

test('plain HTTP to another host needs an option that looks unsafe', async () => {
  const { url } = await client({ url: 'http://login.example.test', dangerouslyAllowHttp: true }).startLogin();
  expect(url).toMatch(/^http:\/\/login\.example\.test\/ap\/oa\?/);
});
