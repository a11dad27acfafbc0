import express from 'express';
import { auth } from 'express-openid-connect';
import { decodeJwt } from 'jose';
import { describe, expect, test } from 'vitest';
import { disconnectEveryone } from '../../src/access/disconnecting.js';
import { resetUsersPassword } from '../../src/operator/users.js';
import { openShop } from '../support/people/console.js';
import {
  authorize,
  blog,
  call,
  codeFor,
  DAY,
  exchange,
  logIn,
  news,
  pat,
  refresh,
  refusal,
  robin,
  shop,
  zoe,
} from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { verifyIdToken } from '../support/people/openid.js';
import { seedWithAdmins } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';
import { startLoopbackServer } from '../support/servers/loopback-server.js';
import { arrivals, NOTICE_SECRET, startReceiver } from '../support/servers/receiver.js';

async function stage() {
  const receiver = await startReceiver(() => 200);
  const seed = seedWithAdmins(({ seed, web }) => {
    seed.users[1].accountId = 'zoe';
    web.backchannelLogoutUrl = `${receiver.url}/shop-web`;
    seed.companies[1].applications[0].clients[0].backchannelLogoutUrl = `${receiver.url}/news-web`;
  });
  const provider = await startProvider({ seed, adminKey: ADMIN_KEY });

  async function logInAt(visitor, client = shop) {
    const tokens = await logIn(provider, { scope: 'openid' }, { visitor, client, user: zoe });
    return { ...decodeJwt(tokens.id_token), tokens };
  }

  async function logouts() {
    const all = [];
    for (const { path, headers, body } of await arrivals(provider, receiver)) {
      expect(headers['content-type']).toBe('application/x-www-form-urlencoded');
      const { payload, protectedHeader } = await verifyIdToken(
        provider,
        new URLSearchParams(body).get('logout_token'),
        path.slice(1),
      );
      expect(protectedHeader.typ).toBe('logout+jwt');
      all.push(payload);
    }
    return all;
  }

  const sids = async () => (await logouts()).map(({ sid }) => sid).sort();
  return { provider, receiver, logInAt, logouts, sids, phone: new Visitor(provider), laptop: new Visitor(provider) };
}

const signOut = async (visitor) => (await visitor.open('/account')).press('Sign out');

test('discovery says so, and a sid differs between companies and browsers, and stays through a refresh and a new sign-in', async () => {
  const { provider, logInAt, phone, laptop } = await stage();
  expect((await call(provider, '/.well-known/openid-configuration')).body).toMatchObject({
    backchannel_logout_supported: true,
    backchannel_logout_session_supported: true,
  });
  const { sid, tokens } = await logInAt(phone);
  const others = [await logInAt(phone, blog), await logInAt(phone, news), await logInAt(laptop)];
  expect(others.map((other) => other.sid === sid)).toEqual([true, false, false]);
  expect(decodeJwt((await refresh(provider, tokens.refresh_token)).body.id_token).sid).toBe(sid);
  const again = await logIn(provider, { scope: 'openid', prompt: 'login' }, { visitor: phone, user: zoe });
  expect(decodeJwt(again.id_token).sid).toBe(sid);
});

test("signing out tells each client that this browser logged in to, once, and not of another browser's login", async () => {
  const { provider, logInAt, logouts, phone, laptop } = await stage();
  const logins = [await logInAt(phone, news), await logInAt(phone)];
  await logInAt(phone);
  await logInAt(laptop);
  await signOut(phone);

  expect((await logouts()).sort((one, other) => one.aud.localeCompare(other.aud))).toEqual(
    logins.map(({ aud, sub, sid }) => ({
      iss: provider.url,
      aud,
      sub,
      sid,
      iat: expect.any(Number),
      exp: expect.any(Number),
      jti: expect.any(String),
      events: { 'http://schemas.openid.net/event/backchannel-logout': {} },
    })),
  );
});

test.each([
  [
    'the user signs the others out',
    false,
    async ({ laptop }) => (await laptop.open('/account/security')).press('Sign out all others'),
  ],
  ['the operator signs them out', true, ({ provider }) => admin(provider, 'POST', '/users/zoe/sign-out')],
  [
    'the operator resets the password',
    true,
    ({ provider }) => resetUsersPassword(provider.server.deps, provider.zoe, robin.password),
  ],
  ['the account is disabled', true, ({ provider }) => admin(provider, 'PATCH', '/users/zoe', { disabled: true })],
  ['the account is deleted', true, ({ provider }) => admin(provider, 'DELETE', '/users/zoe')],
  ['every token is revoked', true, ({ provider }) => disconnectEveryone(provider.server.deps)],
])('it is sent when %s', async (_cause, endsBoth, cause) => {
  const made = await stage();
  made.provider.zoe = await made.provider.server.deps.store.users.findByEmail(zoe.email);
  const [phone, laptop] = [await made.logInAt(made.phone), await made.logInAt(made.laptop)];
  await cause(made);
  expect(await made.sids()).toEqual([phone.sid, ...(endsBoth ? [laptop.sid] : [])].sort());
});

test('removing an app ends its sessions, which no later sign-out could reach, and no other app’s', async () => {
  const { provider, logInAt, sids, phone, laptop } = await stage();
  const atShop = [await logInAt(phone), await logInAt(laptop)];
  const atNews = await logInAt(phone, news);
  const { application } = await provider.server.deps.store.clients.find('shop-web');
  await admin(provider, 'DELETE', `/users/zoe/apps/${application.id}`);
  expect(await sids()).toEqual(atShop.map(({ sid }) => sid).sort());
  await signOut(phone);
  expect(await sids()).toEqual([atNews.sid]);
});

test('it is sent when somebody else signs in in that browser', async () => {
  const { provider, logInAt, sids, phone } = await stage();
  const { sid } = await logInAt(phone);
  await authorize(provider, { prompt: 'login' }, { visitor: phone, user: pat });
  expect(await sids()).toEqual([sid]);
});

test("a client's session outlasts ours, so it still hears when the account is disabled", async () => {
  const { provider, logInAt, sids, phone } = await stage();
  const { sid } = await logInAt(phone);
  provider.advance(400 * DAY);
  await provider.server.background.sweep.run();
  await admin(provider, 'PATCH', '/users/zoe', { disabled: true });
  expect(await sids()).toEqual([sid]);
});

describe('after our own session has expired', () => {
  async function lapse() {
    const made = await stage();
    const login = await made.logInAt(made.phone);
    await made.logInAt(made.laptop);
    made.provider.advance(2 * DAY);
    await made.provider.server.background.sweep.run();
    expect(await made.provider.count('sessions')).toBe(0);
    return { ...made, login };
  }

  test('signing in again keeps the sid, so signing out reaches the earlier login', async () => {
    const { logInAt, sids, phone, login } = await lapse();
    const atNews = await logInAt(phone, news);
    await signOut(phone);
    expect(await sids()).toEqual([login.sid, atNews.sid].sort());
  });

  test("an app's logout needs no sign-in", async () => {
    const { sids, phone, login } = await lapse();
    expect((await phone.open(`/ap/logout?id_token_hint=${login.tokens.id_token}`)).text).toContain(
      'You are signed out',
    );
    expect(await sids()).toEqual([login.sid]);
  });

  test('any other page has to ask, and the question names nobody', async () => {
    const { sids, phone, login } = await lapse();
    const question = await phone.open('/ap/logout');
    expect(question.text).not.toContain(zoe.email);
    expect(await sids()).toEqual([]);
    await question.press('Sign out');
    expect(await sids()).toEqual([login.sid]);
  });

  test('somebody else who signs in there ends it', async () => {
    const { provider, sids, phone, login } = await lapse();
    await authorize(provider, {}, { visitor: phone, user: pat });
    expect(await sids()).toEqual([login.sid]);
  });

  test('a sid that was logged out meanwhile is not used again', async () => {
    const { provider, logInAt, phone, login } = await lapse();
    await admin(provider, 'POST', '/users/zoe/sign-out');
    expect((await logInAt(phone)).sid).not.toBe(login.sid);
  });
});

test('a code from before the sign-out cannot start a session that no logout would end', async () => {
  const { provider, phone } = await stage();
  const code = await codeFor(provider, { scope: 'openid' }, { visitor: phone, user: zoe });
  await signOut(phone);
  expect(await exchange(provider, code)).toMatchObject(refusal(400, 'invalid_grant', /signed out/));
});

test('storage does not grow with logins, and those that fell off the list are ended by the user id alone', async () => {
  const { provider, logInAt, logouts } = await stage();
  for (let count = 0; count < 23; count++) await logInAt(new Visitor(provider));
  await logInAt(new Visitor(provider), blog);
  const rows = await provider.sql('select sids from client_logins');
  expect(rows.map(({ sids }) => sids.split(' ').length)).toEqual([21]);

  await admin(provider, 'POST', '/users/zoe/sign-out');
  expect((await logouts()).filter(({ sub, sid }) => sub && !sid)).toHaveLength(1);
  expect(await provider.count('client_logins')).toBe(0);
});

test('a logout that fails is tried again with a fresh token, and the console can send it again', async () => {
  const { provider, receiver, logInAt, logouts, phone } = await stage();
  await logInAt(phone);
  receiver.answer = () => 400;
  await signOut(phone);
  const [first] = await logouts();
  receiver.answer = () => 200;
  provider.advance(300);
  expect(await logouts()).toEqual([{ ...first, iat: first.iat + 300, exp: first.exp + 300 }]);

  const tab = await (await openShop(provider)).follow('Notices');
  expect(tab.text).toMatch(/Back-channel logouts.*Answered 200 · 2 tries/s);
  await tab.press('Send Again');
  expect(await logouts()).toMatchObject([{ jti: first.jti }]);
});

test('express-openid-connect accepts the logout token', async () => {
  const { provider, receiver, logInAt, phone } = await stage();
  const { sid } = await logInAt(phone);
  await signOut(phone);
  const [{ body, headers }] = await arrivals(provider, receiver);

  const ended = [];
  const backchannelLogout = { onLogoutToken: (token) => ended.push(token.sid), isLoggedOut: false, onLogin: false };
  const settings = {
    issuerBaseURL: provider.url,
    baseURL: receiver.url,
    clientID: shop.client_id,
    secret: NOTICE_SECRET,
  };
  const url = await startLoopbackServer(express().use(auth({ ...settings, authRequired: false, backchannelLogout })));
  const answer = await fetch(`${url}/backchannel-logout`, {
    method: 'POST',
    body,
    headers: { 'content-type': headers['content-type'] },
  });
  expect([answer.status, ended]).toEqual([204, [sid]]);
});
