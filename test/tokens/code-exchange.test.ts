import { describe, expect, test } from 'vitest';
import {
  authorize,
  basic,
  blog,
  call,
  codeFor,
  exchange,
  form,
  pkce,
  post,
  profile,
  refresh,
  refusal,
  shop,
  token,
} from '../support/people/flows.js';
import { seedWith, sharedProvider } from '../support/provider.js';

const odd = { client_id: 'a.b', client_secret: 'p+q', redirect_uri: 'https://app.test/cb' };
const POPUP_ORIGIN = 'https://app.test';
const provider = sharedProvider({
  seed: seedWith(({ shop }) =>
    shop.clients.push({
      type: 'web',
      id: 'a.b',
      secret: 'p+q',
      returnUrls: [odd.redirect_uri],
      origins: [POPUP_ORIGIN],
    }),
  ),
});
const grant_type = 'authorization_code';
const noSecret = { client_secret: undefined };
const MISSING_SECRET = refusal(
  400,
  'invalid_request',
  /^The request is missing a required parameter : client_secret\. An app that/,
);

test.each(['/auth/o2/token', '/auth/O2/token'])("%s answers in LWA's form", async (path) => {
  const { status, body } = await post(provider, path, { grant_type, code: await codeFor(provider), ...shop });
  expect(status).toBe(200);
  expect(body).toEqual({
    access_token: expect.stringMatching(/^Atza\|[\w-]{345,2043}$/),
    refresh_token: expect.stringMatching(/^Atzr\|[\w-]{345,2043}$/),
    token_type: 'bearer',
    expires_in: 3600,
    scope: 'profile',
  });
});

describe('bodies', () => {
  const send = (type, body) =>
    call(provider, '/auth/o2/token', { method: 'POST', headers: { 'content-type': type }, body });
  const FORM = 'application/x-www-form-urlencoded';

  test.each([
    ['application/json', (values) => JSON.stringify({ ...values, code_verifier: null, other: { code: 1 } })],
    ['Application/JSON; charset=utf-8', (values) => `\uFEFF${JSON.stringify(values)}`],
    [`${FORM};charset=UTF-8`, (values) => `${form(values)}&code_verifier=&other=1&other=2`],
    [FORM, (values) => `${decodeURIComponent(form(values).toString())}\n`],
  ])('%s is read', async (type, encode) => {
    expect((await send(type, encode({ grant_type, code: await codeFor(provider), ...shop }))).status).toBe(200);
  });

  test.each([
    [FORM, '{"grant_type":"refresh_token"}', /It is JSON, but its Content-Type says it is a form/],
    ['application/json', 'grant_type=refresh_token', /It is a form, but its Content-Type says it is JSON/],
    ['application/json', '{"grant_type":', /not valid JSON/],
    ['application/json', '[1]', /JSON object/],
    ['application/json', `{"a":${'['.repeat(20_000)}${']'.repeat(20_000)}}`, /nested/],
    ['text/plain', 'grant_type=refresh_token', /Content-Type must be/],
    [FORM, 'grant_type=refresh_token&grant_type=refresh_token', /grant_type\. It was sent more than once/],
    ['application/json', '{"grant_type":"a","grant_type":"refresh_token"}', /more than once/],
    ['application/json', '{"grant_type":["a","refresh_token"]}', /more than once/],
  ])('case %# is refused by name', async (type, body, description) => {
    expect(await send(type, body)).toMatchObject(refusal(400, 'invalid_request', description));
  });
});

describe('client authentication', () => {
  test.each([
    ['a%2Eb:p%2Bq', {}],
    ['a.b:p+q', {}],
    ['a.b:p+q', { client_id: 'a.b' }],
    ['a.b:', { client_secret: 'p+q' }],
  ])('Basic %s with %j in the body succeeds', async (pair, values) => {
    const code = await codeFor(provider, {}, { client: odd });
    expect(
      (await token(provider, { grant_type, code, redirect_uri: odd.redirect_uri, ...values }, basic(pair))).status,
    ).toBe(200);
  });

  test.each([
    ['a.b:p%', {}],
    ['nobody:p+q', {}],
    ['no colon', {}],
    ['a.b:p+q', { client_id: 'shop-web' }],
    ['a.b:p+q', { client_secret: 'wrong' }],
  ])('Basic %s with %j in the body is challenged', async (pair, values) => {
    const answer = await token(provider, { grant_type, code: 'x', ...values }, basic(pair));
    expect(answer).toMatchObject(refusal(401, 'invalid_client', /^Client authentication failed/));
    expect(answer.headers.get('www-authenticate')).toMatch(/^Basic realm=/);
  });

  test('a wrong or missing secret leaves the code for the right one', async () => {
    const code = await codeFor(provider);
    const wrong = await exchange(provider, code, { client_secret: 'wrong' });
    expect(wrong).toMatchObject(refusal(401, 'invalid_client'));
    expect(wrong.headers.get('www-authenticate')).toBeNull();
    expect(await exchange(provider, code, noSecret)).toMatchObject(MISSING_SECRET);
    expect((await exchange(provider, code)).status).toBe(200);
  });
});

describe('refusals', () => {
  const unsupported = /^The authorization grant type is not supported by the authorization server/;
  test.each([
    [{ grant_type: undefined }, 'unsupported_grant_type', unsupported],
    [{ grant_type: 'password' }, 'unsupported_grant_type', unsupported],
    [{ client_id: undefined }, 'invalid_request', /missing a required parameter : client_id$/],
    [{ code: '' }, 'invalid_request', /missing a required parameter : code$/],
    [{ redirect_uri: undefined }, 'invalid_request', /missing a required parameter : redirect_uri$/],
    [{ code: 'nope' }, 'invalid_grant', /^The request has an invalid grant parameter : code\. It is unknown/],
    [{ redirect_uri: 'http://127.0.0.1/cb' }, 'invalid_grant', /invalid grant parameter : redirect_uri/],
    [{ ...blog, redirect_uri: shop.redirect_uri }, 'invalid_grant', /another client/],
    [{ code_verifier: pkce().verifier }, 'invalid_grant', /code_verifier\. .* had no code_challenge/],
    [{ client_id: 'shop-tv', ...noSecret }, 'unauthorized_client', /not open to device clients/],
  ])('%j does not spend the code', async (values, error, description) => {
    const code = await codeFor(provider);
    expect(await exchange(provider, code, values)).toMatchObject(refusal(400, error, description));
    expect((await exchange(provider, code)).status).toBe(200);
  });

  test('a code lasts 300 seconds', async () => {
    const [first, second] = [await codeFor(provider), await codeFor(provider)];
    provider.advance(300);
    expect((await exchange(provider, first)).status).toBe(200);
    provider.advance(1);
    await provider.server.background.sweep.run();
    expect(await exchange(provider, second)).toMatchObject(refusal(400, 'invalid_grant', /code\. It has expired/));
  });
});

describe('one use', () => {
  test('of 20 simultaneous exchanges exactly one wins, and its tokens stand', async () => {
    const code = await codeFor(provider);
    const answers = await Promise.all(Array.from({ length: 20 }, () => exchange(provider, code)));
    const [winner, ...losers] = answers.sort((left, right) => left.status - right.status);
    for (const loser of losers) expect(loser).toMatchObject(refusal(400, 'invalid_grant', /already used/));
    expect((await profile(provider, winner.body.access_token)).status).toBe(200);
  });

  test("a replay after 10 seconds, by the code's own client, revokes that grant alone", async () => {
    const [code, otherCode] = [await codeFor(provider), await codeFor(provider)];
    const [tokens, other] = [(await exchange(provider, code)).body, (await exchange(provider, otherCode)).body];
    const refreshed = (await refresh(provider, tokens.refresh_token)).body;
    provider.advance(10);
    await exchange(provider, code);
    provider.advance(1);
    await exchange(provider, code, { client_secret: 'wrong' });
    await exchange(provider, code, {}, blog);
    expect((await profile(provider, tokens.access_token)).status).toBe(200);

    expect(await exchange(provider, code)).toMatchObject(refusal(400, 'invalid_grant', /now revoked/));
    for (const { access_token, refresh_token } of [tokens, refreshed]) {
      expect(await profile(provider, access_token)).toMatchObject(refusal(400, 'invalid_token'));
      expect(await refresh(provider, refresh_token)).toMatchObject(refusal(400, 'invalid_grant'));
    }
    expect((await profile(provider, other.access_token)).status).toBe(200);
  });
});

describe('PKCE', () => {
  const { verifier, challenge } = pkce();
  const withVerifier = { code_verifier: verifier };

  test.each([
    ['S256', challenge],
    ['plain', { code_challenge: verifier, code_challenge_method: 'plain' }],
    ['no method, which means plain', { code_challenge: verifier }],
  ])('%s needs its verifier', async (_name, params) => {
    const code = await codeFor(provider, params);
    for (const code_verifier of [undefined, 'short', pkce().verifier]) {
      expect(await exchange(provider, code, { code_verifier })).toMatchObject(
        refusal(400, 'invalid_grant', /: code_verifier\./),
      );
    }
    expect((await exchange(provider, code, withVerifier)).body).toHaveProperty('refresh_token');
  });

  test('a browser app needs no secret with S256, and gets no refresh token', async () => {
    for (const [values, headers] of [[noSecret], [{ client_secret: '' }], [noSecret, basic('shop-web:')]]) {
      const code = await codeFor(provider, challenge);
      const { body } = await token(provider, { grant_type, code, ...shop, ...withVerifier, ...values }, headers);
      expect(Object.keys(body)).toEqual(['access_token', 'token_type', 'expires_in', 'scope']);
    }
  });

  test.each([
    ['a plain challenge', { code_challenge: verifier }, shop],
    ['a client without the switch', challenge, blog],
    ['a client with origins, outside the popup', challenge, odd],
  ])('%s still needs the secret, whatever the Origin', async (_name, params, client) => {
    const code = await codeFor(provider, params, { client });
    const values = { grant_type, code, ...client, ...withVerifier, ...noSecret };
    expect(await token(provider, values, { origin: POPUP_ORIGIN })).toMatchObject(MISSING_SECRET);
  });

  test("the popup's code needs no redirect_uri, and no secret only if it had S256", async () => {
    const fromPopup = async (params) => {
      const page = await authorize(
        provider,
        { response_mode: 'web_message', redirect_uri: POPUP_ORIGIN, ...params },
        { client: odd },
      );
      const { 'data-origin': origin, 'data-message': message } = page.dom.querySelector('#popup-answer').attributes;
      expect(origin).toBe(POPUP_ORIGIN);
      return JSON.parse(message).code;
    };
    const client = { ...odd, redirect_uri: undefined };
    expect(
      (await exchange(provider, await fromPopup(challenge), { ...withVerifier, ...noSecret }, client)).status,
    ).toBe(200);
    const forServer = await fromPopup({});
    expect(await exchange(provider, forServer, { ...withVerifier, ...noSecret }, client)).toMatchObject(MISSING_SECRET);
    expect((await exchange(provider, forServer, {}, client)).body).toHaveProperty('refresh_token');
  });
});
