// What the first release stored and issued. Every later release has to pass this, and the fixture never changes.

import { createHash, createPrivateKey, sign } from 'node:crypto';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import { TOTP } from 'otpauth';
import { expect, test } from 'vitest';
import { fillWithFormat, readFixture } from '../support/fixtures.js';
import {
  authorizePath,
  blog,
  DAY,
  exchange,
  logIn,
  openAs,
  pat,
  poll,
  post,
  profile,
  refresh,
  shop,
  zoe,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';

const issued = JSON.parse(readFixture(1, 'issued.json'));
const ORIGIN = 'http://localhost';

/** A minute after the fixture was made. */
function open(options, change) {
  return startProvider({ seed: null, publicUrl: ORIGIN, ...options }, async (provider) => {
    provider.now = issued.at + 60_000;
    await fillWithFormat(1, provider);
    await change?.(provider);
  });
}

test('its tokens work, under the same user ids, and a revoked one does not', async () => {
  const provider = await open();
  expect((await profile(provider, issued.web.access_token)).body).toEqual({
    user_id: issued.userId,
    name: 'Pat Renamed',
    email: pat.email,
    postal_code: '02134',
  });
  expect((await profile(provider, issued.otherCompany.access_token)).body.user_id).toBe(issued.otherCompanyUserId);
  expect(
    (await post(provider, '/auth/o2/introspect', { ...shop, token: issued.client.access_token })).body,
  ).toMatchObject({ active: true, scope: 'messaging:push' });
  expect((await profile(provider, issued.revoked.access_token)).body.error).toBe('invalid_token');
  expect((await refresh(provider, issued.revoked.refresh_token)).body.error).toBe('invalid_grant');
  const keys = createRemoteJWKSet(new URL(`${provider.url}/.well-known/jwks.json`));
  expect((await jwtVerify(issued.web.id_token, keys, { currentDate: new Date(provider.now) })).payload.sub).toBe(
    issued.userId,
  );

  provider.advance(3650 * DAY);
  const refreshed = [
    await refresh(provider, issued.web.refresh_token, { client_secret: issued.rotatedSecret }),
    await refresh(provider, issued.device.refresh_token, {}, { client_id: 'shop-tv' }),
  ];
  expect(refreshed.map(({ body }) => body.scope)).toEqual(['openid profile postal_code orders:read', 'profile']);
  for (const { body } of refreshed)
    expect((await profile(provider, body.access_token)).body.user_id).toBe(issued.userId);
});

test('a rotating refresh token goes on from where it was', async () => {
  const provider = await open({ strictMode: 'on' });
  expect((await refresh(provider, issued.strict.current, {}, blog)).status).toBe(200);
  expect((await refresh(provider, issued.strict.replaced, {}, blog)).body.error).toBe('invalid_grant');
});

test('what was under way can be finished: a code, a device, a session and a queued mail', async () => {
  const provider = await open();
  expect([(await exchange(provider, issued.code)).status, (await exchange(provider, issued.spentCode)).status]).toEqual(
    [200, 400],
  );
  expect((await poll(provider, issued.pair)).body).toHaveProperty('access_token');
  const page = await new Visitor(provider).open(authorizePath(), { headers: { cookie: issued.cookie } });
  expect(page.title).toBe('Continue to Acme Shop');
  const [mail] = await provider.newMail();
  expect((await new Visitor(provider).open(mail.link.replace(ORIGIN, ''))).title).toBe('Choose a new password');
});

test('its users sign in: by password, imported hash, authenticator app, recovery code and passkey', async () => {
  const provider = await open();
  expect((await profile(provider, (await logIn(provider)).access_token)).body.user_id).toBe(issued.userId);
  const pages = [
    await openAs(provider, { email: 'imported@example.test', password: 'an old bcrypt password' }, '/account'),
  ];
  for (const code of [
    new TOTP({ secret: issued.totpSecret }).generate({ timestamp: provider.now }),
    issued.recoveryCode,
  ])
    pages.push(await (await openAs(provider, zoe, '/account')).submit({ code }));

  const form = await new Visitor(provider).open('/account');
  const { challenge } = JSON.parse(form.dom.querySelector('[data-passkey]').getAttribute('data-options'));
  pages.push(await form.press('Use a passkey', { credential: passkeyAnswer(challenge) }));
  expect(pages.map(({ title }) => title)).toEqual(Array(4).fill('Your Account'));
});

test('its console is whole, and its seed loads again without undoing anything', async () => {
  const provider = await open({ seed: JSON.parse(readFixture(1, 'seed.json')) });
  const settings = await (await openAs(provider, pat, '/console')).follow('Acme Shop');
  expect((await settings.follow('Show Secret')).text).toContain(issued.rotatedSecret);
  expect((await settings.follow('Metrics')).text).toMatch(/Sign-ins\s*[1-9].*invalid_grant/s);
  expect((await fetch(provider.url + issued.logoPath)).headers.get('content-type')).toBe('image/png');
  expect((await profile(provider, issued.web.access_token)).body.name).toBe('Pat Renamed');
  expect(await Promise.all(['users', 'clients'].map((table) => provider.count(table)))).toEqual([3, 6]);
});

test('accounts with invisible marks in their address stay reachable, by the plain address where that is free', async () => {
  const provider = await open({}, async (provider) => {
    for (const name of ['pat', 'sam']) {
      const email = `\u200F${name}@example.test`;
      await provider.sql(
        'insert into users (id, email, email_key, name, password_hash, email_verified, created_at) select ?, ?, ?, ?, password_hash, 0, 0 from users where email = ?',
        name,
        email,
        email,
        `Marked ${name}`,
        pat.email,
      );
    }
  });
  const names = [];
  for (const email of [pat.email, `\u200F${pat.email}`, 'sam@example.test', '\u200Fsam@example.test'])
    names.push((await openAs(provider, { ...pat, email }, '/account')).field('name').getAttribute('value'));
  expect(names).toEqual(['Pat Renamed', 'Marked pat', 'Marked sam', 'Marked sam']);
});

/** What the authenticator that holds the fixture's passkey would answer. */
function passkeyAnswer(challenge) {
  const { id, userHandle, privateKey } = issued.passkey;
  const sha256 = (data) => createHash('sha256').update(data).digest();
  const clientData = Buffer.from(JSON.stringify({ type: 'webauthn.get', challenge, origin: ORIGIN }));
  // The user was present and verified, and the counter is at 9.
  const authenticatorData = Buffer.concat([sha256('localhost'), Buffer.from([0b101, 0, 0, 0, 9])]);
  const key = createPrivateKey({ key: Buffer.from(privateKey, 'base64'), format: 'der', type: 'pkcs8' });
  const response = {
    userHandle,
    clientDataJSON: clientData.toString('base64url'),
    authenticatorData: authenticatorData.toString('base64url'),
    signature: sign('sha256', Buffer.concat([authenticatorData, sha256(clientData)]), key).toString('base64url'),
  };
  return JSON.stringify({ id, rawId: id, type: 'public-key', response });
}
