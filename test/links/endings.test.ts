import { expect, test } from 'vitest';
import { removeApps } from '../../src/accounts/connected-apps.js';
import { revokeEverything } from '../../src/operator/keys.js';
import { startWithWeb } from '../support/people/clients.js';
import { factsOf } from '../support/people/console.js';
import {
  blog,
  codeFor,
  DAY,
  exchange,
  logIn,
  openAs,
  post,
  profile,
  refresh,
  robin,
  shop,
  zoe,
} from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';
import { lookUp, shownTime, sweepAfter } from './developer.js';

const START = 'The request has an invalid grant parameter : refresh_token. ';
const ENDED = `${START}The user removed the app or logged out of it, or access was revoked.`;
const iso = (time) => `${new Date(time).toISOString().slice(0, 19)}Z`;

async function refusalOf(provider, { refresh_token }, client = shop) {
  const { status, body } = await refresh(provider, refresh_token, {}, client);
  expect([status, body.error]).toEqual([400, 'invalid_grant']);
  return body.error_description;
}

async function linked(settings = {}, params = {}) {
  const seed = seedWith(({ seed, web }) => {
    Object.assign(seed.users[1], { accountId: 'zoe' });
    Object.assign(web, settings);
  });
  const provider = await startProvider({ seed, adminKey: ADMIN_KEY });
  const code = await codeFor(provider, params, { user: zoe });
  const tokens = (await exchange(provider, code)).body;
  const userId = (await profile(provider, tokens.access_token)).body.user_id;
  const { application } = await provider.server.deps.store.clients.find(shop.client_id);
  const madeAt = provider.now;
  provider.advance(120);
  return { provider, code, tokens, userId, application, madeAt };
}

const removeApp = async ({ provider }) => (await openAs(provider, zoe, '/ap/adam')).press('Remove');

async function resetPassword({ provider }) {
  await (await new Visitor(provider).open('/ap/forgot')).submit({ email: zoe.email });
  const [mail] = await provider.newMail();
  await (await new Visitor(provider).open(mail.link)).submit({ password: robin.password, remove_apps: 'on' });
}

test.each([
  ['the user removes the app', 'removed by the user', 'Removed by the user', removeApp],
  [
    'the operator removes it',
    'revoked',
    'Revoked',
    ({ provider, application }) => admin(provider, 'DELETE', `/users/zoe/apps/${application.id}`),
  ],
  ['a reset removes it, which the app must not learn', 'revoked', 'Revoked', resetPassword],
  [
    'the account is deleted',
    'the account was deleted',
    'The account was deleted',
    ({ provider }) => admin(provider, 'DELETE', '/users/zoe'),
  ],
])('%s: the app and its developer are told for 30 days', async (_name, cause, title, end) => {
  const stage = await linked();
  const { provider, tokens, userId, madeAt } = stage;
  const endedAt = provider.now;
  await end(stage);

  await sweepAfter(provider, 29);
  expect(await refusalOf(provider, tokens)).toBe(`${ENDED} Cause: ${cause}, at ${iso(endedAt)}.`);
  expect(await refusalOf(provider, tokens, blog)).toBe(`${START}It was issued to another client.`);
  const page = await lookUp(provider, userId);
  expect(['Made', 'Last used', 'Ended', 'Why'].map((label) => factsOf(page, label)[0].split('\n')[0])).toEqual([
    shownTime(madeAt),
    shownTime(madeAt).split(',')[0],
    shownTime(endedAt),
    title,
  ]);

  await sweepAfter(provider, 1);
  expect(await provider.count('ended_links')).toBe(0);
  expect(await refusalOf(provider, tokens)).toBe(`${ENDED} Its cause is no longer on record.`);
  expect((await lookUp(provider, userId)).text).toContain('has no link with this app');
});

test.each([
  [
    'the app revokes it',
    'revoked by the app',
    ({ provider, tokens }) => post(provider, '/auth/o2/revoke', { ...shop, token: tokens.refresh_token }),
  ],
  [
    'the app logs out',
    'revoked by the app',
    ({ provider, tokens }) => post(provider, '/auth/relyingPartyLogout', { token: tokens.access_token }),
  ],
  ['its code comes again', 'ended by reuse of its code', ({ provider, code }) => exchange(provider, code)],
  [
    'a spent refresh token comes again',
    'ended by reuse of a refresh token',
    async ({ provider, tokens }) => {
      await refresh(provider, tokens.refresh_token);
      expect(await refusalOf(provider, tokens)).toMatch(/It was already exchanged.* Cause: ended by reuse/);
    },
  ],
])('one login ends because %s, and says so also once its row is folded away', async (_name, cause, end) => {
  const stage = await linked({ rotateRefreshTokens: true, refreshGrace: 0 });
  const { provider, tokens, userId } = stage;
  const endedAt = provider.now;
  await end(stage);
  for (const rows of [1, 0]) {
    expect(await provider.count('revoked_grants')).toBe(rows);
    expect(await refusalOf(provider, tokens)).toBe(`${ENDED} Cause: ${cause}, at ${iso(endedAt)}.`);
    expect((await lookUp(provider, userId)).text).toMatch(
      new RegExp(`Connected.*${cause}\\s+${shownTime(endedAt)}`, 's'),
    );
    await sweepAfter(provider, 2);
  }
  await sweepAfter(provider, 30);
  expect((await lookUp(provider, userId)).text).not.toContain(cause);
});

test('a token that was idle too long says since when, counted from its last use', async () => {
  const { provider, tokens, userId } = await linked({ refreshIdleLife: '2d' });
  await refresh(provider, tokens.refresh_token);
  const idleAt = provider.now + 2 * DAY * 1000;
  provider.advance(3 * DAY);
  expect(await refusalOf(provider, tokens)).toBe(
    `${START}It has expired. This client's refresh tokens last 2d unused. Cause: idle too long, at ${iso(idleAt)}.`,
  );
  expect((await lookUp(provider, userId)).text).toContain('idle too long');

  // Its last use is swept by now, and a later removal does not hide the first cause.
  await sweepAfter(provider, 1);
  await removeApp({ provider });
  expect(await refusalOf(provider, tokens)).toMatch(/Cause: idle too long, at \S+ or later\.$/);
});

test('a login past its total life says so', async () => {
  const provider = await startWithWeb({ refreshTotalLife: '5d' });
  const tokens = await logIn(provider);
  provider.advance(6 * DAY);
  expect(await refusalOf(provider, tokens)).toContain(
    `in all. Cause: the login reached its total life, at ${iso(provider.now - DAY * 1000)}.`,
  );
});

test('a disabled account says so, for as long as it is', async () => {
  const { provider, tokens, userId } = await linked();
  await admin(provider, 'PATCH', '/users/zoe', { disabled: true });
  expect(await refusalOf(provider, tokens)).toBe(`${ENDED} Cause: the account was disabled, at ${iso(provider.now)}.`);
  expect((await lookUp(provider, userId)).text).toMatch(/Refused for now.*The account is disabled/s);
  await admin(provider, 'PATCH', '/users/zoe', { disabled: false });
  expect((await lookUp(provider, userId)).text).toContain('Connected');
});

test('a login whose only scope was withdrawn says so', async () => {
  const { provider, userId } = await linked();
  const tokens = await logIn(
    provider,
    { scope: 'postal_code', scope_data: '{"postal_code":{"essential":false}}' },
    { user: zoe },
  );
  await (await openAs(provider, zoe, '/ap/adam')).press('Withdraw');
  expect(await refusalOf(provider, tokens)).toBe(
    `${ENDED} Cause: its scopes were withdrawn by the user, at ${iso(provider.now)}.`,
  );
  expect((await lookUp(provider, userId)).text).toContain('The user withdrew a scope');
});

test('after every token was revoked, and their key retired, only its own client learns when', async () => {
  const { provider, tokens, userId } = await linked();
  await revokeEverything(provider.server.deps);
  const unreadable = `${START}It was cut short or altered, or comes from another server.`;
  expect(await refusalOf(provider, tokens)).toBe(
    `${unreadable} Or the key that signed it was retired. Cause: revoked, at ${iso(provider.now)}.`,
  );
  expect(await refusalOf(provider, tokens, blog)).toBe(unreadable);
  expect(factsOf(await lookUp(provider, userId), 'Why')[0]).toMatch(/^Revoked/);
});

test('an altered token learns nothing of its link', async () => {
  const stage = await linked();
  await removeApp(stage);
  expect(
    await refusalOf(stage.provider, { refresh_token: `${stage.tokens.refresh_token.slice(0, -4)}AAAA` }),
  ).not.toContain('Cause');
});

test('ten endings are kept for a user and app, and none names the account', async () => {
  const { provider, tokens, userId, application } = await linked();
  const { deps } = provider.server;
  const [user] = await provider.sql('select id from users where email = ?', zoe.email);
  for (let count = 0; count < 12; count++) {
    await removeApps(deps, { id: user.id, accountId: 'zoe' }, 'user');
    provider.advance(60);
    await deps.store.authorizations.extend(
      { id: `link-${count}`, userId: user.id, applicationId: application.id, scopes: ['profile'], apis: [] },
      provider.now,
    );
  }
  await admin(provider, 'DELETE', '/users/zoe');
  const reasons = factsOf(await lookUp(provider, userId), 'Why').map((why) => why.split('\n')[0]);
  expect(reasons).toEqual(['The account was deleted', ...Array(9).fill('Removed by the user')]);
  expect(await refusalOf(provider, tokens)).toContain('no longer on record');
  expect(JSON.stringify(await provider.sql('select * from ended_links'))).not.toMatch(
    new RegExp(`${user.id}|"zoe|${userId.slice(-28)}`),
  );
});
