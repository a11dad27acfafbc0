import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from 'jose';
import { describe, expect, test } from 'vitest';
import { addSigningKey } from '../../src/oauth/openid/signing-keys.js';
import { succeed } from '../support/operator.js';
import {
  call,
  codePair,
  form,
  logIn,
  logInDevice,
  openAs,
  pat,
  refresh,
  refusal,
  rememberedVisitor,
  shop,
} from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

test('what a login leaves out, a refresh and a device leave out too', async () => {
  const provider = await startProvider();
  const scope = 'openid email phone address';
  const { refresh_token } = await logIn(provider, { scope });
  expect((await refresh(provider, refresh_token, { scope })).body.scope).toBe('openid email');
  expect((await refresh(provider, refresh_token, { scope: 'email phone' })).body.scope).toBe('email');
  expect((await logInDevice(provider, { scope })).scope).toBe('openid email');

  expect(await refresh(provider, refresh_token, { scope: 'phone' })).toMatchObject(refusal(400, 'invalid_scope'));
  expect(await codePair(provider, { scope: 'profile phone' })).toMatchObject(refusal(400, 'invalid_scope'));
});

test('in strict mode, discovery lists only what works', async () => {
  const { body } = await call(await startProvider({ strictMode: 'on' }), '/.well-known/openid-configuration');
  expect([body.response_types_supported, body.code_challenge_methods_supported]).toEqual([
    ['code', 'id_token', 'code id_token'],
    ['S256'],
  ]);
  expect(body.grant_types_supported).not.toContain('implicit');
});

test.each(['', '/id'])(
  'under the path "%s", an issuer with a trailing slash and a password manager find their way',
  async (path) => {
    const provider = await startProvider({ publicUrl: `http://localhost${path}` });
    expect((await call(provider, `${path}//.well-known/openid-configuration`)).body.issuer).toBe(
      `http://localhost${path}`,
    );
    expect((await openAs(provider, pat, `${path}/.well-known/change-password`)).title).toBe('Change your password');
  },
);

test('logging out of a suspended app signs the user out, and does not lead there', async () => {
  const provider = await startProvider();
  const visitor = await rememberedVisitor(provider);
  const { id_token } = await logIn(provider, { scope: 'openid' }, { visitor });
  await succeed(provider, 'apps', 'suspend', shop.client_id);
  for (const values of [{ id_token_hint: id_token }, { client_id: shop.client_id }]) {
    const page = await visitor.open(`/ap/logout?${form({ ...values, post_logout_redirect_uri: shop.redirect_uri })}`);
    expect([page.title, page.location, page.html.includes(shop.redirect_uri)]).toEqual([
      'You are signed out',
      undefined,
      false,
    ]);
  }
  expect(await provider.count('sessions')).toBe(0);
});

describe('a new key for ID tokens', () => {
  const idToken = async (provider) => (await logIn(provider, { scope: 'openid' })).id_token;
  const signer = async (provider) => decodeProtectedHeader(await idToken(provider)).kid;
  const published = async (provider) => (await call(provider, '/.well-known/jwks.json')).body;

  test('is published ten minutes before it signs, so that a cached key set does', async () => {
    const provider = await startProvider();
    const cached = await published(provider);
    await succeed(provider, 'keys', 'rotate');
    await jwtVerify(await idToken(provider), createLocalJWKSet(cached));
    const [fresh, old] = (await published(provider)).keys.map(({ kid }) => kid);
    expect(JSON.parse(await succeed(provider, 'keys', 'list', '--json'))).toContainEqual(
      expect.objectContaining({ id: old, current: true }),
    );
    provider.now = Date.now() + 10 * 60_000;
    expect(await signer(provider)).toBe(fresh);
  });

  test('signs at once when the one in use is retired, and no older one comes back', async () => {
    const provider = await startProvider();
    await published(provider);
    await addSigningKey(provider.server.deps);
    await provider.sql('update signing_keys set created_at = 0');
    await addSigningKey(provider.server.deps);
    const [waiting, inUse, old] = (await published(provider)).keys.map(({ kid }) => kid);
    expect(await signer(provider)).toBe(inUse);
    await succeed(provider, 'keys', 'retire', inUse, '--yes');
    expect([await signer(provider), ...(await published(provider)).keys.map(({ kid }) => kid)]).toEqual([
      waiting,
      waiting,
      old,
    ]);
  });
});
