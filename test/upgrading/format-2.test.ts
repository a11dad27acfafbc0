// What release 0.2.0 stored and issued. Every later release has to pass this, and the fixture never changes.

import { createRemoteJWKSet, decodeJwt, jwtVerify, SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { providersOf } from '../../src/accounts/outside/providers.js';
import { GOOGLE_ID } from '../support/exports.js';
import { fillWithFormat, readFixture } from '../support/fixtures.js';
import { afterSignIn, csvOf, HASH, importInto } from '../support/importing.js';
import { succeed } from '../support/operator.js';
import { register } from '../support/people/agents.js';
import { dpopKeyOf, FILES, filesApi, introspect, ORDERS, ordersApi } from '../support/people/apis.js';
import { spa } from '../support/people/clients.js';
import {
  authorizePath,
  bearer,
  blog,
  call,
  DAY,
  exchange,
  form,
  news,
  openAs,
  poll,
  profile,
  refresh,
  refusal,
  shop,
  token,
  zoe,
} from '../support/people/flows.js';
import { ADMIN_KEY, ada, admin, LOGIN_URL } from '../support/people/hand-off.js';
import { userinfo } from '../support/people/openid.js';
import { asAdmin, olga, sam } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';
import { arrivals, deliver, opened, startReceiver } from '../support/servers/receiver.js';
import { newStorage } from '../support/servers/storage.js';

const issued = JSON.parse(readFixture(2, 'issued.json'));
const ORIGIN = 'http://localhost';

/** Ten seconds after the fixture was made, with the server that it sent its notices to moved to one of this test's. */
async function open(options) {
  const receiver = await startReceiver();
  const settings = {
    seed: null,
    publicUrl: ORIGIN,
    adminKey: ADMIN_KEY,
    selfRegistration: 'open',
    ...options?.(receiver),
  };
  const provider = await startProvider(settings, async (provider) => {
    provider.now = issued.at + 10_000;
    await fillWithFormat(2, provider);
    await provider.sql('update notice_endpoints set url = replace(url, ?, ?)', issued.receiver, receiver.url);
    await provider.sql('update clients set settings = replace(settings, ?, ?)', issued.receiver, receiver.url);
  });
  return Object.assign(provider, { receiver });
}

async function browserWith(provider, cookies) {
  const visitor = new Visitor(provider);
  for (const cookie of cookies.split('; ')) await visitor.jar.setCookie(cookie, provider.url);
  return visitor;
}

test('each kind of token works, with all that it carried', async () => {
  const provider = await open();
  expect((await userinfo(provider, issued.web.access_token)).body).toMatchObject({
    sub: issued.userId,
    preferred_username: 'pat',
    given_name: 'Pat',
  });
  expect([
    await introspect(provider, issued.orders.access_token, ordersApi),
    await introspect(provider, issued.files.access_token, filesApi),
    await introspect(provider, issued.clientJwt.access_token, filesApi),
    await introspect(provider, issued.agent.tokens.access_token, filesApi),
    await introspect(provider, issued.ofDocument.access_token, filesApi),
  ]).toMatchObject([
    { active: true, aud: ORDERS, account_id: 'pat-7' },
    { active: true, aud: FILES, plan: 'pro' },
    { active: true, scope: 'files:index' },
    { active: true, client_id: issued.agent.client.client_id },
    { active: true, client_id: expect.stringMatching(/client\.json$/) },
  ]);
  const keys = createRemoteJWKSet(new URL(`${provider.url}/.well-known/jwks.json`));
  const { payload } = await jwtVerify(issued.files.access_token, keys, { currentDate: new Date(provider.now) });
  expect(payload.sub).toBe(issued.userId);

  provider.advance(20 * DAY);
  const refreshed = async ({ refresh_token }, client) => (await refresh(provider, refresh_token, {}, client)).body;
  expect(decodeJwt((await refreshed(issued.web)).id_token).sid).toBe(decodeJwt(issued.web.id_token).sid);
  expect(decodeJwt((await refreshed(issued.handedOver)).id_token).amr).toEqual(['pwd', 'otp']);
  expect(decodeJwt((await refreshed(issued.files)).access_token).aud).toBe(FILES);
  expect((await refreshed(issued.agent.tokens, issued.agent.client)).scope).toBe('files:read');
});

test('a bound token or code still needs its key', async () => {
  const provider = await open();
  const { access_token, refresh_token } = issued.bound;
  const key = await dpopKeyOf(issued.dpopKey);
  const at = { url: ORIGIN, now: provider.now };
  const refreshing = { ...spa, grant_type: 'refresh_token', refresh_token };
  const exchanging = { ...spa, grant_type: 'authorization_code', ...issued.boundCode };
  const answers = [
    await token(provider, exchanging),
    await token(provider, exchanging, await key.headers(at)),
    await profile(provider, access_token),
    await call(provider, '/user/profile', {
      headers: await key.headers(at, { path: '/user/profile', token: access_token }),
    }),
    await token(provider, refreshing),
    await token(provider, refreshing, await key.headers(at)),
  ];
  expect(answers.map(({ status }) => status)).toEqual([400, 200, 400, 200, 400, 200]);
});

test('a rotating token goes on from where it was, until its total life is over', async () => {
  const provider = await open();
  let { current } = issued.rotating;
  const answers = [];
  for (const days of [29, 29, 29, 4]) {
    provider.advance(days * DAY);
    const { status, body } = await refresh(provider, current, {}, blog);
    answers.push(status);
    current = body.refresh_token;
  }
  expect(answers).toEqual([200, 200, 200, 400]);
  expect((await refresh(await open(), issued.rotating.replaced, {}, blog)).body.error).toBe('invalid_grant');
});

test('what had ended stays ended, and says why', async () => {
  const provider = await open();
  for (const [tokens, cause, client] of [
    [issued.revoked, 'revoked by the app'],
    [issued.revokedLately, 'revoked by the app'],
    [issued.replayed, 'ended by reuse of its code'],
    [issued.beforeDropped, 'revoked'],
    [issued.removed, 'removed by the user', news],
    [issued.idle, 'idle too long', news],
  ])
    expect(await refresh(provider, tokens.refresh_token, {}, client)).toMatchObject(
      refusal(400, 'invalid_grant', new RegExp(`Cause: ${cause}[,.]`)),
    );
  expect((await refresh(provider, issued.withdrawn.refresh_token)).body.scope).toBe('profile');
  expect((await register(provider, { redirect_uris: ['https://spam.example.test/cb'] })).status).toBe(400);
  const { stderr } = await importInto(
    provider,
    csvOf([{ email: 'jon@example.test', name: 'Jon', password_hash: HASH }]),
  );
  expect(stderr).toMatch(/deleted/);
});

test('what was under way can be finished: a code, a device, a pushed request, a link, a mail and a deletion', async () => {
  const provider = await open();
  const { access_token } = (await exchange(provider, issued.code)).body;
  expect(await introspect(provider, access_token, ordersApi)).toMatchObject({ active: true, aud: ORDERS });
  const device = (await poll(provider, issued.pair)).body;
  expect(await introspect(provider, device.access_token, ordersApi)).toMatchObject({ active: true, aud: ORDERS });
  const browser = await browserWith(provider, issued.cookie);
  const pushed = await browser.open(`/ap/oa?${form({ client_id: shop.client_id, request_uri: issued.pushed })}`);
  expect((await pushed.submit()).answer.state).toBe('pushed');
  expect((await (await new Visitor(provider).open(issued.signInLink)).submit()).text).toContain(sam.email);

  const [mail] = await provider.newMail();
  expect(mail.subject).toMatch(/Passwort/);
  expect((await new Visitor(provider).open(mail.link.replace(ORIGIN, ''))).field('password')).not.toBeNull();

  expect((await profile(provider, issued.ofDeleted.access_token)).status).toBe(400);
  await provider.server.background.sweep.run();
  expect((await admin(provider, 'GET', '/clients/old-web')).status).toBe(404);
});

test('queued notices arrive, under the old secret and the new one, but not at an endpoint that is off', async () => {
  const provider = await open();
  const notices = (await arrivals(provider, provider.receiver)).filter(({ path }) => path !== '/logout');
  const told = notices.map((notice) => `${notice.path} ${JSON.parse(notice.body).type}`);
  expect(told.sort()).toEqual([
    '/operator account.enabled',
    '/operator authorization.granted',
    '/operator profile.changed',
    '/shop profile.changed',
  ]);
  for (const notice of notices) expect(opened(notice)).toHaveProperty('data');
  expect(
    opened(
      notices.find(({ path }) => path === '/operator'),
      issued.noticeSecret,
    ),
  ).toHaveProperty('data');
});

test('a browser that signs out is logged out of its client, as is one that had just done so', async () => {
  const provider = await open();
  await deliver(provider);
  await (await (await browserWith(provider, issued.cookie)).open('/account')).press('Sign out');
  const logouts = (await arrivals(provider, provider.receiver)).filter(({ path }) => path === '/logout');
  expect(logouts.map(({ body }) => decodeJwt(new URLSearchParams(body).get('logout_token')).sid)).toEqual([
    decodeJwt(issued.signedOut.id_token).sid,
    decodeJwt(issued.web.id_token).sid,
  ]);
});

test("a sign-in that had gone to the operator's site comes back, to the same account", async () => {
  const provider = await open(() => ({ loginUrl: LOGIN_URL }));
  const { id, cookie } = issued.loginRequest;
  const { redirectTo } = (await admin(provider, 'POST', `/login-requests/${id}/accept`, { accountId: ada.accountId }))
    .body;
  const { answer } = await (await browserWith(provider, cookie)).open(redirectTo.replace(ORIGIN, ''));
  const { access_token } = (await exchange(provider, answer.code)).body;
  expect((await profile(provider, access_token)).body).toEqual({
    user_id: decodeJwt(issued.handedOver.id_token).sub,
    name: ada.name,
    email: ada.email,
  });
});

test("the operator's own app still asks no consent, admits only its group, and proves itself with its key", async () => {
  const provider = await open();
  const wiki = { client_id: 'wiki-web', redirect_uri: 'https://wiki.example.test/cb' };
  expect((await openAs(provider, zoe, authorizePath({}, wiki))).status).toBe(403);
  const { answer } = await (await browserWith(provider, issued.cookie)).open(authorizePath({}, wiki));
  const claims = {
    iss: 'wiki-web',
    sub: 'wiki-web',
    aud: ORIGIN,
    jti: 'one',
    exp: Math.floor(provider.now / 1000) + 60,
  };
  const client_assertion = await new SignJWT(claims).setProtectedHeader({ alg: 'ES256' }).sign(issued.clientKey);
  const client_assertion_type = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';
  expect((await exchange(provider, answer.code, { client_assertion, client_assertion_type }, wiki)).status).toBe(200);
});

test('imported users sign in with the hash that holds a sealed key, and keep their link to a provider', async () => {
  const provider = await open();
  expect(await afterSignIn(provider, 'ida@example.test')).toBe('Your Account');
  expect(await provider.sql('select subject, email from identities join users on id = user_id')).toEqual([
    { subject: GOOGLE_ID, email: 'lea@example.test' },
  ]);
});

test("the operator's set-up is whole, and the seed loads again without undoing anything", async () => {
  const provider = await open(({ url }) => ({
    seed: JSON.parse(readFixture(2, 'seed.json').replaceAll(issued.receiver, url)),
  }));
  const withKey = (method, path) => admin(provider, method, path, undefined, bearer(issued.adminKey).headers);
  expect((await withKey('GET', '/users?search=renamed')).body.items).toMatchObject([
    { accountId: 'zoe', language: 'de' },
  ]);
  expect((await withKey('DELETE', '/users/zoe')).status).toBe(403);
  expect((await admin(provider, 'GET', '/applications')).body.items).toContainEqual(
    expect.objectContaining({ verified: true, rate: 600, consentNote: 'For your comments.' }),
  );
  expect(await providersOf(provider.server.deps)).toMatchObject([
    { id: 'corp', clientSecret: 'corp-secret-for-local-use-only' },
  ]);
  const { client, registration_access_token } = issued.agent;
  const registration = await call(provider, `/auth/o2/register/${client.client_id}`, bearer(registration_access_token));
  expect(registration.body.client_name).toBe('Scribe');

  const reviews = await asAdmin(provider, '/admin/reviews');
  expect((await reviews.follow('Acme Shop')).text).toContain('We are the real shop.');
  expect((await reviews.visitor.open('/admin/import/latest')).text).toMatch(/To add\s*1/);
  expect((await reviews.visitor.open('/admin/users?search=núñez')).text).toContain('ida@example.test');
  expect((await admin(provider, 'GET', `/audit?actor=${olga.email}`)).body.items).not.toEqual([]);
  provider.advance(30 * DAY);
  expect((await withKey('GET', '/users')).status).toBe(401);
});

test.each([1, 2])('format %i is brought to the very schema of a new database', async (format) => {
  const [old, fresh] = [await newStorage(), await startProvider({ seed: null })];
  await fillWithFormat(format, old);
  await succeed(old, 'users', 'list');
  const schema = old.databaseUrl
    ? `select concat_ws(' ', table_name, column_name, data_type, is_nullable, column_default) as part from information_schema.columns
         where table_schema = 'public'
       union select indexdef from pg_indexes where schemaname = 'public'
       union select pg_get_constraintdef(oid) || conname from pg_constraint where contype = 'f' order by 1`
    : 'select sql from sqlite_master where sql is not null order by name';
  expect(await old.sql(schema)).toEqual(await fresh.sql(schema));
});
