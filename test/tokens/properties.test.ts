import fc from 'fast-check';
import { expect, test } from 'vitest';
import { authorizePath, logIn, profile, refresh, rememberedVisitor, shop } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider();
const holds = (numRuns, ...property) => fc.assert(fc.asyncProperty(...property), { seed: 6749, numRuns });

const awkward = fc.constantFrom(...'%+&=#?/\\@:.; \t\r\n\0"\'<>|', '%00', '%2F', '%zz', '..', '__proto__');
const anyText = (constraints) =>
  fc.string({ unit: fc.oneof(awkward, fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })), ...constraints });

/** `original` with a few characters put in, taken out or replaced. */
const alterationOf = (original, insert) =>
  fc
    .tuple(fc.nat(original.length), fc.nat(3), insert)
    .map(([at, removed, added]) => original.slice(0, at) + added + original.slice(at + removed))
    .filter((altered) => altered !== original);

test('any state comes back whole', async () => {
  const visitor = await rememberedVisitor(provider);
  const state = anyText({ minLength: 1, maxLength: 200, size: 'max' });
  await holds(
    100,
    state,
    fc.constantFrom('code', 'token'),
    fc.constantFrom('Continue', 'Cancel'),
    async (state, response_type, button) => {
      const page = await visitor.open(authorizePath({ state, response_type, scope: 'profile:user_id' }));
      const { location, answer } = await page.press(button);
      expect(answer.state).toBe(state);
      expect(decodeURIComponent(/[&]state=([^&]*)/.exec(location)[1])).toBe(state);
    },
  );
});

test('no altered token is accepted', async () => {
  const { access_token, refresh_token } = await logIn(provider);
  const insert = fc.stringMatching(/^[\w|=+/.-]{0,3}$/);
  await holds(
    200,
    alterationOf(access_token, insert),
    alterationOf(refresh_token, insert),
    async (access, refreshToken) => {
      expect((await profile(provider, access)).body.error).toBe('invalid_token');
      expect((await refresh(provider, refreshToken)).body.error).toBe('invalid_grant');
    },
  );
  // The last character of base64 has spare bits, so several spellings decode to the same bytes.
  for (const last of 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_') {
    expect((await profile(provider, access_token.slice(0, -1) + last)).status).toBe(
      access_token.endsWith(last) ? 200 : 400,
    );
  }
});

test('no unregistered return URL is ever redirected to', async () => {
  const visitor = await rememberedVisitor(provider);
  const insert = fc.oneof(anyText({ maxLength: 3 }), fc.constantFrom('@evil.test', '.evil.test', '/../', ':443', 'X'));
  const unregistered = fc
    .oneof(alterationOf(shop.redirect_uri, insert), alterationOf('http://127.0.0.1:8080/cb', insert), fc.webUrl())
    .filter((url) => !/^http:\/\/127\.0\.0\.1(:\d+)?\/cb$/.test(url));
  const rest = fc.constantFrom(
    {},
    { scope: 'nope' },
    { prompt: 'none', scope: 'profile:user_id' },
    { response_type: 'token' },
  );
  await holds(300, unregistered, rest, async (redirect_uri, params) => {
    const page = await visitor.open(authorizePath({ redirect_uri, ...params }));
    expect([page.status, page.location]).toEqual([400, undefined]);
  });
});

test('no request yields a 500', async () => {
  const { access_token, refresh_token } = await logIn(provider);
  const plausible = {
    ...shop,
    access_token,
    refresh_token,
    token: access_token,
    code: 'c'.repeat(64),
    code_challenge: 'v'.repeat(43),
    code_challenge_method: 'S256',
    code_verifier: 'v'.repeat(43),
    device_code: 'd'.repeat(64),
    user_code: 'BCDFGH',
    response_type: 'code',
    response_mode: 'query',
    scope: 'openid profile',
    nonce: 'n',
    max_age: '1',
    id_token_hint: '',
    post_logout_redirect_uri: '',
    scope_data: '{"profile":null}',
    prompt: 'none',
    state: 's',
    request: '',
  };
  const values = fc
    .tuple(
      fc.constantFrom('authorization_code', 'refresh_token', 'client_credentials', 'device_code', 'constructor'),
      fc.dictionary(fc.constantFrom(...Object.keys(plausible)), fc.oneof(anyText(), fc.jsonValue(), fc.constant('')), {
        maxKeys: 4,
      }),
    )
    .map(([grant_type, spoiled]) => ({ ...plausible, grant_type, ...spoiled }));
  const paths = [
    ...['token', 'tokeninfo', 'introspect', 'create/codepair', 'userinfo', 'revoke'].map((name) => `/auth/o2/${name}`),
    ...[
      'oa',
      'signin',
      'register',
      'consent',
      'cancel',
      'user/profile',
      'logout',
      'reset',
      'second-factor',
      'done',
    ].map((name) => `/ap/${name}`),
    '/auth/relyingPartyLogout',
    '/user/profile',
    '/code',
    '/errors/%',
  ];
  const headerText = fc.stringMatching(/^[!-~]{0,30}$/);
  const headers = fc.record(
    {
      authorization: fc.oneof(
        headerText,
        anyText().map((pair) => `Basic ${Buffer.from(pair).toString('base64')}`),
      ),
      'content-type': headerText,
      cookie: headerText.map((value) => `foyer_session=${value}; foyer_form_1=${value}`),
      'x-forwarded-for': headerText,
    },
    { requiredKeys: [] },
  );
  const method = fc.constantFrom('GET', 'GET', 'POST', 'POST', 'POST', 'HEAD', 'PUT', 'OPTIONS');
  await holds(
    800,
    fc.constantFrom(...paths),
    method,
    values,
    headers,
    fc.boolean(),
    async (path, method, values, headers, asJson) => {
      const query = new URLSearchParams(
        Object.entries(values).map(([name, value]) => [
          name,
          typeof value === 'string' ? value : JSON.stringify(value),
        ]),
      );
      const json = new Blob([JSON.stringify(values)], { type: 'application/json' });
      const body = method === 'POST' ? (asJson ? json : query) : undefined;
      const response = await fetch(`${provider.url}${path}?${query}`, { method, headers, body, redirect: 'manual' });
      await response.arrayBuffer();
      expect(response.status).toBeLessThan(500);
    },
  );

  const signIn = await new Visitor(provider).open(authorizePath());
  const forms = fc.constantFrom(signIn, await signIn.follow('Create an account'));
  const typed = fc.record({
    name: anyText(),
    email: fc.oneof(anyText(), fc.emailAddress()),
    password: anyText(),
    postal_code: anyText(),
  });
  await holds(40, forms, typed, headerText, async (page, values, address) => {
    const headers = {
      'x-forwarded-for': address,
      cookie: `${await page.visitor.jar.getCookieString(provider.url)}; foyer_browser=${address}`,
    };
    expect((await page.submit(values, { headers })).status).toBeLessThan(500);
  });
  expect(provider.logs.filter((line) => line.includes('"level":"error"'))).toEqual([]);
});
