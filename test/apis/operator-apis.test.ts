import { describe, expect, test } from 'vitest';
import {
  android,
  authorize,
  authorizePath,
  basic,
  bearer,
  blog,
  call,
  codeFor,
  codePair,
  enterCode,
  ios,
  logIn,
  logInDevice,
  logInWithPkce,
  news,
  pat,
  pkce,
  post,
  profile,
  refresh,
  refusal,
  shop,
  token,
  zoe,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';

const api = { client_id: 'orders-api', client_secret: 'the secret of the API' };
const seedWithApi = (change = () => {}) =>
  seedWith((parts) => {
    parts.seed.companies[1].applications[0].clients.push({
      type: 'web',
      id: api.client_id,
      secret: api.client_secret,
      operatorApi: true,
    });
    change(parts);
  });
const provider = sharedProvider({ seed: seedWithApi() });

const clientToken = (values, on = provider) =>
  token(on, { grant_type: 'client_credentials', scope: 'messaging:push', ...shop, ...values });
const introspect = async (token, caller, on = provider) =>
  (await post(on, '/auth/o2/introspect', { token, ...caller })).body;

describe("the operator's scopes", () => {
  test('are described on the consent page, and only for applications that are allowed them', async () => {
    const consent = await (await new Visitor(provider).open(authorizePath({ scope: 'orders:read' }))).submit(zoe);
    expect(consent.text).toContain('See your order history');
    expect((await authorize(provider, { scope: 'orders:read' }, { client: blog })).answer.error).toBe('invalid_scope');
  });

  test('drop out of issued tokens when the operator withdraws them', async () => {
    const own = await startProvider({ seed: seedWithApi() });
    const tokens = await logIn(own, { scope: 'profile orders:read' });
    const { access_token } = (await clientToken({}, own)).body;
    await own.restart({ seed: seedWithApi(({ shop }) => shop.scopes.splice(0)) });
    expect((await introspect(tokens.access_token, api, own)).scope).toBe('profile');
    expect((await refresh(own, tokens.refresh_token)).body.scope).toBe('profile');
    expect(await introspect(access_token, api, own)).toEqual({ active: false });
  });
});

describe('client credentials', () => {
  test('give an Atc| token and no refresh token, which reads no profile', async () => {
    const { body } = await clientToken();
    expect(body).toEqual({
      access_token: expect.stringMatching(/^Atc\|[\w-]{346,2044}$/),
      token_type: 'bearer',
      expires_in: 3600,
      scope: 'messaging:push',
    });
    for (const path of ['/user/profile', '/ap/user/profile', '/auth/o2/tokeninfo']) {
      expect(await call(provider, path, bearer(body.access_token))).toMatchObject(
        refusal(400, 'invalid_token', /a client token/),
      );
    }
    expect((await profile(provider, body.access_token.replace('Atc', 'Atza'))).status).toBe(400);
  });

  test.each([
    [{ scope: 'profile:user_id' }, 'invalid_scope', /Only a user/],
    [{ scope: 'messaging:push orders:read' }, 'invalid_scope', /Only a user/],
    [blog, 'invalid_scope', /not allowed for this application/],
    [{ scope: undefined }, 'invalid_request', /: scope$/],
    [{ client_secret: undefined }, 'invalid_request', /: client_secret\. An app that/],
  ])('are refused for %j', async (values, error, description) => {
    expect(await clientToken(values)).toMatchObject(refusal(400, error, description));
  });
});

describe('introspection', () => {
  test('tells a client about its own tokens, without the account id', async () => {
    const tokens = await logIn(provider, { scope: 'profile orders:read' });
    const iat = Math.floor(provider.now / 1000);
    const common = {
      active: true,
      client_id: 'shop-web',
      app_id: expect.stringMatching(/^amzn1\.application\./),
      iss: provider.url,
      iat,
    };
    const user = {
      ...common,
      scope: 'profile orders:read',
      sub: (await profile(provider, tokens.access_token)).body.user_id,
    };
    const expiring = { token_type: 'bearer', exp: iat + 3600 };
    expect(await introspect(tokens.access_token, shop)).toEqual({ ...user, ...expiring, token_use: 'access' });
    expect(await introspect(tokens.refresh_token, shop)).toEqual({ ...user, token_use: 'refresh' });
    expect(await introspect((await clientToken()).body.access_token, shop)).toEqual({
      ...common,
      ...expiring,
      token_use: 'client',
      scope: 'messaging:push',
    });
  });

  test("tells it nothing about another client's, even in the same application", async () => {
    const { access_token } = await logIn(provider);
    for (const caller of [blog, news, { client_id: 'shop-tv' }])
      expect(await introspect(access_token, caller)).toEqual({ active: false });
  });

  test("gives the operator's API one account id, whichever app the token is from", async () => {
    const about = async (options) => introspect((await logIn(provider, {}, options)).access_token, api);
    const [atShop, atNews, otherUser] = [await about({}), await about({ client: news }), await about({ user: zoe })];
    expect(atShop.account_id).toMatch(/^[0-9a-f]{32}$/);
    expect(atNews.account_id).toBe(atShop.account_id);
    expect(atNews.sub).not.toBe(atShop.sub);
    expect(otherUser.account_id).not.toBe(atShop.account_id);
    expect(await introspect((await clientToken()).body.access_token, api)).not.toHaveProperty('account_id');
  });

  test('finds expired, ended and made-up tokens inactive', async () => {
    const expiring = [(await logIn(provider)).access_token, (await clientToken()).body.access_token];
    provider.advance(3600);
    const { access_token } = await logIn(provider);
    await post(provider, '/auth/relyingPartyLogout', { token: access_token });
    for (const text of [...expiring, access_token, 'nonsense'])
      expect(await introspect(text, api)).toEqual({ active: false });
  });

  test('needs to know who asks', async () => {
    const ask = (values, headers) => post(provider, '/auth/O2/introspect', { token: 'x', ...values }, headers);
    expect(await ask({})).toMatchObject(refusal(401, 'invalid_client'));
    expect(await ask({}, basic('orders-api:wrong'))).toMatchObject(refusal(401, 'invalid_client'));
    expect(await ask({ client_id: api.client_id })).toMatchObject(refusal(401, 'invalid_client', /client_secret/));
    expect(await ask({ ...api, token: undefined })).toMatchObject(refusal(400, 'invalid_request', /: token$/));
  });
});

describe('each grant, for each kind of client', () => {
  const tv = { client_id: 'shop-tv' };
  const { challenge, verifier } = pkce();
  const allowedPair = async () => {
    const pair = (await codePair(provider)).body;
    await (await enterCode(provider, pair.user_code, { user: pat })).press('Allow');
    return { device_code: pair.device_code, user_code: pair.user_code };
  };
  const parametersFor = {
    authorization_code: async (client) => ({
      code: await codeFor(provider, challenge, { client: client === tv ? shop : client }),
      code_verifier: verifier,
    }),
    refresh_token: async (client) => ({
      refresh_token: (await (client === tv ? logInDevice(provider) : logInWithPkce(provider, {}, { client })))
        .refresh_token,
    }),
    client_credentials: async () => ({ scope: 'messaging:push' }),
    device_code: allowedPair,
    'urn:ietf:params:oauth:grant-type:device_code': allowedPair,
  };
  const NO = 'unauthorized_client';

  test.each([
    ['authorization_code', 200, NO, 200, 200],
    ['refresh_token', 200, 200, 200, 200],
    ['client_credentials', 200, NO, NO, NO],
    ['device_code', NO, 200, NO, NO],
    ['urn:ietf:params:oauth:grant-type:device_code', NO, 200, NO, NO],
  ])('%s: web %s, device %s, Android %s, iOS %s', async (grant_type, ...expected) => {
    const results = [];
    for (const client of [shop, tv, android, ios]) {
      const { status, body } = await token(provider, {
        grant_type,
        ...client,
        ...(await parametersFor[grant_type](client)),
      });
      results.push(body.error ?? status);
    }
    expect(results).toEqual(expected);
  });
});
