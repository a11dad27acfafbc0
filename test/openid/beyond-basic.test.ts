import { describe, expect, test } from 'vitest';
import {
  authorizePath,
  blog,
  call,
  form,
  logIn,
  pat,
  post,
  profile,
  refresh,
  refusal,
  robin,
  shop,
  signUp,
  token,
  zoe,
} from '../support/people/flows.js';
import { openIdLogin, userinfo } from '../support/people/openid.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';

const BYE = 'https://shop.example.test/bye';
const provider = sharedProvider({
  seed: seedWith(({ seed, web }) => {
    web.logoutUrls = [BYE];
    Object.assign(seed.users[0], { givenName: 'Pat', familyName: 'Example', picture: 'https://example.test/pat.png' });
  }),
});

async function loggedIn(params, user = pat) {
  const visitor = new Visitor(provider);
  const open = (more) => visitor.open(authorizePath({ scope: 'openid', ...more }));
  return { visitor, open, ...(await openIdLogin(provider, params, { visitor, user })) };
}

test('both discovery documents agree, and every endpoint and scope in them works', async () => {
  const { body, headers } = await call(provider, '/.well-known/openid-configuration');
  expect([
    (await call(provider, '/.well-known/oauth-authorization-server')).body,
    headers.get('access-control-allow-origin'),
  ]).toEqual([body, '*']);
  for (const [name, url] of Object.entries(body))
    if (/_(endpoint|uri)$/.test(name)) expect((await fetch(url)).status).not.toBe(404);
  const { claims } = await loggedIn({ scope: body.scopes_supported.join(' '), nonce: 'n' });
  expect(Object.keys(claims).sort()).toEqual(body.claims_supported.sort());
  expect(Object.keys((await call(provider, '/.well-known/jwks.json')).body.keys[0]).sort()).toEqual([
    'alg',
    'e',
    'kid',
    'kty',
    'n',
    'use',
  ]);

  const nested = await startProvider({ publicUrl: 'https://host.test/id', seed: null });
  for (const path of ['/id/.well-known/openid-configuration', '/.well-known/oauth-authorization-server/id']) {
    expect((await call(nested, path)).body.issuer).toBe('https://host.test/id');
  }
});

test("sub is the profile's user id, email_verified tells the truth, and LWA's answers gain nothing", async () => {
  await signUp(provider);
  const { tokens, claims } = await loggedIn({ scope: 'openid email' }, robin);
  expect([claims.email_verified, (await profile(provider, tokens.access_token)).body]).toEqual([
    false,
    { user_id: claims.sub, email: robin.email },
  ]);
  expect(await logIn(provider, { nonce: 'n', max_age: 'x', request: 'x' })).not.toHaveProperty('id_token');
  expect((await refresh(provider, tokens.refresh_token, { scope: 'email' })).body).not.toHaveProperty('id_token');
});

test('consent lists the address once, and profile covers email later', async () => {
  const { open } = await loggedIn({}, zoe);
  const consent = await open({ scope: 'openid profile email offline_access' });
  expect(consent.dom.querySelectorAll('.items strong').map((item) => item.text)).toEqual([
    'Your name and email address',
  ]);
  await (await open({ scope: 'openid profile' })).press('Allow');
  expect((await open({ scope: 'openid email', prompt: 'select_account' })).text).toMatch(
    /Continue to.*Use another account/s,
  );
});

test('userinfo follows RFC 6750', async () => {
  const challenge = ({ status, headers }) => `${status} ${headers.get('www-authenticate')}`;
  const { access_token } = await logIn(provider);
  expect(challenge(await call(provider, `/auth/o2/userinfo?access_token=${access_token}`))).toBe(
    '401 Bearer realm="userinfo"',
  );
  expect(challenge(await userinfo(provider, 'bad'))).toMatch(/^401 Bearer .*error="invalid_token"/);
  expect(challenge(await userinfo(provider, access_token))).toMatch(/^403 Bearer .*error="insufficient_scope"/);
});

test('hints: another user is never answered for, and a forged or foreign token is refused', async () => {
  const [pats, zoes] = [await loggedIn(), await loggedIn({}, zoe)];
  provider.advance(7200);
  const id_token_hint = zoes.tokens.id_token;
  expect((await zoes.open({ id_token_hint, prompt: 'none' })).answer).toHaveProperty('code');
  expect((await pats.open({ id_token_hint, prompt: 'none' })).answer.error).toBe('login_required');
  expect((await (await pats.open({ id_token_hint })).submit(pat)).answer.error).toBe('login_required');
  expect((await pats.open({ login_hint: zoe.email })).title).toBe('Continue to Acme Shop');
  expect((await pats.open({ login_hint: zoe.email, prompt: 'none' })).answer).toHaveProperty('code');

  const foreign = (await logIn(provider, { scope: 'openid' }, { client: blog })).id_token;
  for (const params of [
    { id_token_hint: foreign },
    { id_token_hint: `${id_token_hint.slice(0, -4)}AAAA` },
    { max_age: '-1' },
    { nonce: 'n'.repeat(513) },
  ]) {
    expect((await pats.open(params)).answer.error).toBe('invalid_request');
  }
  expect((await pats.open({ max_age: '0', prompt: 'none' })).answer.error).toBe('login_required');
});

test.each(['access_token', 'refresh_token'])(
  'revoking the %s ends the login, for its own client only',
  async (kind) => {
    const tokens = await logIn(provider);
    const revoke = (client, value = tokens[kind]) =>
      post(provider, '/auth/o2/revoke', { ...client, token: value, token_type_hint: 'wrong' });
    expect(await revoke(blog)).toMatchObject(refusal(400, 'invalid_grant'));
    expect(await revoke({ ...shop, client_secret: 'wrong' })).toMatchObject(refusal(401, 'invalid_client'));
    expect((await profile(provider, tokens.access_token)).status).toBe(200);
    for (const value of [tokens[kind], tokens[kind], 'unknown']) expect((await revoke(shop, value)).status).toBe(200);
    expect([
      (await profile(provider, tokens.access_token)).status,
      (await refresh(provider, tokens.refresh_token)).status,
    ]).toEqual([400, 400]);
    const { access_token } = (
      await token(provider, { grant_type: 'client_credentials', scope: 'messaging:push', ...shop })
    ).body;
    expect(await revoke(shop, access_token)).toMatchObject(refusal(400, 'unsupported_token_type'));
  },
);

describe('logout', () => {
  const isSignedIn = async (visitor) => (await visitor.open('/account')).title !== 'Sign in';

  test('with the ID token of this sign-in asks nothing, keeps state, and ends no token', async () => {
    const { visitor, tokens } = await loggedIn();
    const body = form({ id_token_hint: tokens.id_token, post_logout_redirect_uri: BYE, state: 'a b' });
    expect((await visitor.open('/ap/logout', { method: 'POST', body })).location).toBe(`${BYE}?state=a%20b`);
    expect([await isSignedIn(visitor), (await refresh(provider, tokens.refresh_token)).status]).toEqual([false, 200]);
  });

  test("asks first without one, or with another user's", async () => {
    const { visitor } = await loggedIn();
    const hint = (await loggedIn({}, zoe)).tokens.id_token;
    await (await visitor.open(`/ap/logout?id_token_hint=${hint}`)).press('Stay signed in');
    expect(await isSignedIn(visitor)).toBe(true);
    expect((await (await visitor.open('/ap/logout')).press('Sign out')).title).toBe('You are signed out');
    expect(await isSignedIn(visitor)).toBe(false);
  });

  test('goes to no URL that is not registered', async () => {
    const { visitor, tokens } = await loggedIn();
    const id_token_hint = tokens.id_token;
    for (const params of [
      { id_token_hint, post_logout_redirect_uri: 'https://evil.test/' },
      { post_logout_redirect_uri: BYE },
      { id_token_hint, client_id: 'blog-web' },
      { id_token_hint: 'x' },
    ]) {
      expect(await visitor.open(`/ap/logout?${form(params)}`)).toMatchObject({ status: 400, location: undefined });
    }
    expect(await isSignedIn(visitor)).toBe(true);
  });
});
