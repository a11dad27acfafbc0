import { createRemoteJWKSet, decodeJwt, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { succeed } from '../support/operator.js';
import { FILES, filesApi, introspect, seedWithApis } from '../support/people/apis.js';
import {
  authorize,
  form,
  logIn,
  openAs,
  pat,
  post,
  profile,
  refresh,
  refusal,
  shop,
  token,
} from '../support/people/flows.js';
import { userinfo } from '../support/people/openid.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithApis() });
const asked = { scope: 'openid profile files:read orders:read', resource: FILES };
const clientToken = async (on) =>
  (await token(on, { ...shop, grant_type: 'client_credentials', resource: FILES })).body.access_token;

/** As a gateway does it. */
async function verify(jwt) {
  const keys = createRemoteJWKSet(new URL(`${provider.url}/.well-known/jwks.json`));
  return (
    await jwtVerify(jwt, keys, {
      typ: 'at+jwt',
      issuer: provider.url,
      audience: FILES,
      currentDate: new Date(provider.now),
    })
  ).payload;
}

test('a gateway checks one with the key set alone, and it holds what RFC 9068 asks and no profile', async () => {
  const { access_token, expires_in, id_token } = await logIn(provider, asked);
  const now = Math.floor(provider.now / 1000);
  expect([expires_in, await verify(access_token)]).toEqual([
    600,
    {
      iss: provider.url,
      aud: FILES,
      sub: decodeJwt(id_token).sub,
      client_id: 'shop-web',
      iat: now,
      exp: now + 600,
      jti: expect.any(String),
      scope: 'openid profile files:read',
      auth_time: now,
      amr: ['pwd'],
      plan: 'pro',
      foyer_grant: expect.any(String),
    },
  ]);
  expect(await verify(await clientToken(provider))).toMatchObject({
    sub: 'shop-web',
    client_id: 'shop-web',
    scope: 'files:index',
  });
});

test.each([
  [{ revealAccountId: true, accessTokenLife: '2h' }, {}, { account_id: 'pat-7' }, 7200],
  [{}, { accessTokenLife: '1m' }, {}, 60],
  [{}, { accessTokenLife: '1d' }, {}, 600],
])('with the API set to %j and the client to %j, it holds %j and lasts %i s', async (ofApi, ofClient, claims, life) => {
  const own = await startProvider({
    seed: seedWithApis(({ files, web }) => [Object.assign(files, ofApi), Object.assign(web, ofClient)]),
  });
  const { account_id, exp, iat } = decodeJwt((await logIn(own, asked)).access_token);
  expect([{ account_id }, exp - iat]).toEqual([claims, life]);
});

test('an ID token never passes for one, nor the reverse', async () => {
  const { access_token, id_token } = await logIn(provider, asked);
  await expect(verify(id_token)).rejects.toThrow();
  expect([(await userinfo(provider, id_token)).status, await introspect(provider, id_token)]).toEqual([
    401,
    { active: false },
  ]);
  expect(await refresh(provider, access_token)).toMatchObject(refusal(400, 'invalid_grant'));

  const alike = await startProvider({ seed: seedWithApis(({ web }) => Object.assign(web, { id: FILES })) });
  const client = { ...shop, client_id: FILES };
  const id_token_hint = (await logIn(alike, asked, { client })).access_token;
  expect((await authorize(alike, { scope: 'openid', id_token_hint }, { client })).answer.error).toBe('invalid_request');
  expect((await new Visitor(alike).open(`/ap/logout?${form({ id_token_hint })}`)).status).toBe(400);
});

test('one that is altered or unsigned is refused', async () => {
  const [header, payload, signature] = (await logIn(provider, asked)).access_token.split('.');
  const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const longer = encode({ ...decodeJwt(`${header}.${payload}.${signature}`), exp: 9e9 });
  for (const forged of [
    `${header}.${longer}.${signature}`,
    `${encode({ alg: 'none', typ: 'at+jwt' })}.${payload}.`,
    'eyJ',
  ])
    expect(await profile(provider, forged)).toMatchObject(refusal(400, 'invalid_token'));
});

test.each([
  ['ten minutes', (own) => own.advance(600)],
  ['the removal of the app', async (own) => (await openAs(own, pat, '/ap/adam')).press('Remove')],
  ['its revocation', (own, token) => post(own, '/auth/o2/revoke', { ...shop, token })],
  ['a logout', (own, token) => post(own, '/auth/relyingPartyLogout', { token })],
  ['disabling', (own) => succeed(own, 'users', 'disable', pat.email)],
  ['a suspension', (own) => succeed(own, 'apps', 'suspend', 'shop-web')],
])("Foyer's own endpoints take one, until %s", async (_name, end) => {
  const own = await startProvider({ seed: seedWithApis() });
  const { access_token } = await logIn(own, asked);
  const works = async () => [
    (await userinfo(own, access_token)).status === 200,
    (await introspect(own, access_token, filesApi)).active,
  ];
  expect(await works()).toEqual([true, true]);
  await end(own, access_token);
  expect(await works()).toEqual([false, false]);
});

test("revoking everything ends a client's too", async () => {
  const own = await startProvider({ seed: seedWithApis() });
  const jwt = await clientToken(own);
  expect((await introspect(own, jwt, filesApi)).active).toBe(true);
  await succeed(own, 'tokens', 'revoke', '--all', '--yes');
  await expect.poll(() => introspect(own, jwt, filesApi)).toEqual({ active: false });
});
