import { describe, expect, test } from 'vitest';
import { authorize, authorizePath, blog, pat, pkce, profile, shop } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, sharedProvider } from '../support/provider.js';

const OWN_QUERY = 'https://app.test/cb?a=1&b=x%20y';
const provider = sharedProvider({
  seed: seedWith(({ web }) =>
    web.returnUrls.push(OWN_QUERY, 'https://app.test/cb', 'http://localhost:3000/cb', 'http://[::1]:9/cb'),
  ),
});
const open = (path) => new Visitor(provider).open(path);

describe('the answer', () => {
  test('has code first, then scope, state and iss, with a space as %20', async () => {
    const page = await authorize(provider, { scope: 'profile postal_code', state: 'a b' });
    expect(page.status).toBe(303);
    expect(page.location.replace(/code=[A-Za-z0-9]{18,128}&/, 'code=C&')).toBe(
      `${shop.redirect_uri}?code=C&scope=profile%20postal_code&state=a%20b&iss=${encodeURIComponent(provider.url)}`,
    );
  });

  test('to the implicit grant is in the fragment, and has no refresh token', async () => {
    const page = await authorize(provider, { response_type: 'token', state: 's' });
    expect(page.location.startsWith(`${shop.redirect_uri}#access_token=Atza%7C`)).toBe(true);
    const { access_token, ...rest } = page.answer;
    expect(rest).toEqual({ token_type: 'bearer', expires_in: '3600', scope: 'profile', state: 's', iss: provider.url });
    expect((await profile(provider, access_token)).body.email).toBe(pat.email);
  });

  test.each([
    ['code', 'Allow'],
    ['code', 'Cancel'],
    ['token', 'Allow'],
    ['token', 'Cancel'],
  ])('keeps an awkward state for %s and %s', async (response_type, button) => {
    const signIn = await open(`${authorizePath({ response_type, prompt: 'consent' })}&state=a%2Bb%20c%26d%3D%2525%23`);
    const page = await (await signIn.submit(pat)).press(button);
    expect(page.answer.state).toBe('a+b c&d=%25#');
    expect(page.location.includes('#')).toBe(response_type === 'token');
  });

  test('has its code in the fragment when asked to', async () => {
    expect((await authorize(provider, { response_mode: 'fragment' })).location).toContain('/cb#code=');
  });

  test('keeps state bytes that are not UTF-8', async () => {
    expect((await authorize(provider, `${authorizePath()}&state=%FF%00%E9`)).location).toContain('&state=%FF%00%E9&');
  });

  test('keeps the longest state through every form', async () => {
    const state = 's'.repeat(8192);
    expect((await authorize(provider, { state, prompt: 'consent' })).answer.state).toBe(state);
  });

  test.each(['', '&state='])('has no state when the request had %j', async (suffix) => {
    expect((await authorize(provider, authorizePath() + suffix)).answer).not.toHaveProperty('state');
  });

  test("follows the return URL's own query, which is kept byte for byte", async () => {
    expect((await authorize(provider, { redirect_uri: OWN_QUERY })).location).toMatch(
      /^https:\/\/app\.test\/cb\?a=1&b=x%20y&code=/,
    );
  });

  test('returns the scope as asked, from an unencoded request', async () => {
    const path =
      '/ap/oa?client_id=shop-web&response_type=code&scope=profile+profile:user_id&redirect_uri=https://app.test/cb&x=1&x=2';
    expect((await authorize(provider, path)).answer.scope).toBe('profile profile:user_id');
  });

  test.each(['http://127.0.0.1:53117/cb', 'http://127.0.0.1/cb', 'http://[::1]:8000/cb', 'http://localhost:3000/cb'])(
    'may go to %s',
    async (redirect_uri) => {
      expect((await authorize(provider, { redirect_uri })).location.startsWith(`${redirect_uri}?code=`)).toBe(true);
    },
  );
});

describe('a request with nowhere safe to answer gets a page, and no redirect', () => {
  test.each([
    [{ client_id: 'nobody' }, 'No client has this client_id'],
    [{ client_id: 'shop-tv' }, 'This is a device client'],
    [{ redirect_uri: 'http://app.test/cb' }, 'the scheme differs'],
    [{ redirect_uri: 'https://shop.example.test/cb/' }, 'by a trailing slash'],
    [{ redirect_uri: 'https://SHOP.example.test/cb' }, 'spelled another way'],
    [{ redirect_uri: 'https://shop.example.test/cb?next=1' }, 'the query differs'],
    [{ redirect_uri: 'https://shop.example.test/cb#x' }, 'a fragment added'],
    [{ redirect_uri: 'http://localhost:3001/cb' }, 'the port differs'],
    [{ redirect_uri: 'http://127.0.0.1:99999/cb' }, 'Allowed Return URLs'],
    [{ redirect_uri: 'http://127.0.0.1:80@evil.test/cb' }, 'Allowed Return URLs'],
    [{ redirect_uri: 'http://127.0.0.1:4001' }, 'Allowed Return URLs'],
    [{ redirect_uri: '"><script>alert(1)</script>' }, 'Allowed Return URLs'],
    [{ redirect_uri: 'http://127.0.0.1:4002', response_mode: 'web_message' }, 'the port differs'],
  ])('%j', async (params, cause) => {
    const page = await open(authorizePath(params));
    expect([page.status, page.location]).toEqual([400, undefined]);
    expect(page.dom.querySelector('code').text).toBe(Object.values(params)[0]);
    expect(page.text).toContain(cause);
    expect(page.dom.querySelector('body script')).toBeNull();
  });

  test.each([
    [authorizePath({ client_id: undefined }), 'has no client_id'],
    [authorizePath({ redirect_uri: '' }), 'has no redirect_uri'],
    [`${authorizePath()}&redirect_uri=https://evil.test/`, 'more than one redirect_uri'],
    [authorizePath({ state: 's'.repeat(8193) }), 'The state is over 8192'],
  ])('case %#', async (path, cause) => {
    const page = await open(path);
    expect([page.status, page.location]).toEqual([400, undefined]);
    expect(page.text).toContain(cause);
  });
});

describe('any other mistake goes back to the app', () => {
  const { code_challenge } = pkce().challenge;
  const s256 = (value) => ({ code_challenge: value, code_challenge_method: 'S256' });

  test.each([
    [{ scope: 'nope' }, 'invalid_scope', /^The request has an invalid parameter : scope\. 'nope' is unknown/],
    [{ scope: 'profile,postal_code' }, 'invalid_scope', /space between scopes/],
    [{ scope: 'messaging:push' }, 'invalid_scope', /client_credentials grant only/],
    [{ scope: 'profile '.repeat(200) }, 'invalid_scope', /longer than 1000/],
    [{ scope: 'é"\\' }, 'invalid_scope', /'\?\?\?'/],
    [{ scope: undefined }, 'invalid_request', /^The request is missing a required parameter : scope$/],
    [{ response_type: undefined }, 'invalid_request', /required parameter : response_type$/],
    [{ response_type: 'code token' }, 'unsupported_response_type', /Use code or token/],
    [{ response_mode: 'query.jwt' }, 'invalid_request', /response_mode/],
    [{ scope_data: '{oops' }, 'invalid_request', /scope_data/],
    [{ scope_data: '[]' }, 'invalid_request', /scope_data/],
    [s256(`${code_challenge}=`), 'invalid_request', /padding.*base64url/],
    [s256('ab'.repeat(32)), 'invalid_request', /hex.*base64url/],
    [{ code_challenge, code_challenge_method: 'S512' }, 'invalid_request', /code_challenge_method/],
    [{ code_challenge_method: 'S256' }, 'invalid_request', /required parameter : code_challenge/],
    [{ code_challenge: 'short' }, 'invalid_request', /43 to 128/],
    [{ prompt: 'none login' }, 'invalid_request', /prompt/],
  ])('case %#: %s', async (params, error, description) => {
    const page = await open(authorizePath({ ...params, state: 's' }));
    expect(page.status).toBe(302);
    expect(page.location.startsWith(`${shop.redirect_uri}?error=${error}&`)).toBe(true);
    expect(page.answer).toEqual({
      error,
      error_description: expect.stringMatching(description),
      error_uri: `${provider.url}/errors/${error}`,
      state: 's',
      iss: provider.url,
    });
  });

  test.each(['scope', 'state', 'response_type'])('a repeated %s', async (name) => {
    const page = await open(`${authorizePath({ state: 's' })}&${name}=code`);
    expect(page.answer).toMatchObject({ error: 'invalid_request', error_description: expect.stringContaining(name) });
  });

  test('a token without the browser-app switch, in the fragment', async () => {
    const page = await open(authorizePath({ response_type: 'token' }, blog));
    expect(page.location.startsWith(`${blog.redirect_uri}#error=unauthorized_client`)).toBe(true);
    expect(page.answer.error_description).toContain('browser-app switch');
  });

  test('a token is never put in the query', async () => {
    const page = await open(authorizePath({ response_type: 'token', response_mode: 'query' }));
    expect(page.location).toContain('#error=invalid_request');
  });
});

test('opening the page writes nothing', async () => {
  const before = await provider.dump();
  expect((await open(authorizePath())).title).toBe('Sign in');
  expect(await provider.dump()).toEqual(before);
});
