import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inTransaction } from '../../src/access/deps.js';
import { disconnectEveryone } from '../../src/access/disconnecting.js';
import { disableUser, enableUser } from '../../src/operator/users.js';
import { succeed } from '../support/operator.js';
import { connect, openSettings, registered, startOpen } from '../support/people/agents.js';
import { DAY, logIn, news, openAs, profile, robin, signUp, zoe } from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { asAdmin, pageAbout } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider, temporaryFolder } from '../support/provider.js';
import {
  arrivals,
  opened,
  seedWithEndpoints,
  startReceiver,
  startWithEndpoints,
  typesTold,
} from '../support/servers/receiver.js';

const asZoe = { user: zoe };

async function connected(change, params) {
  const stage = await startWithEndpoints(change);
  const tokens = await logIn(stage.provider, params, asZoe);
  expect(await stage.told()).toEqual({ operator: ['authorization.granted'] });
  return { ...stage, tokens };
}

const shopIdOf = async (provider) => (await provider.server.deps.store.clients.find('shop-web')).application.id;
const zoesPage = async (provider) => pageAbout(await asAdmin(provider), 'zoe');

test('a notice holds the id that this app knows and nothing else personal, and the operator gets the account id too', async () => {
  const { provider, arrived, tokens } = await connected();
  const { user_id } = (await profile(provider, tokens.access_token)).body;
  await (await openAs(provider, zoe, '/ap/adam')).press('Remove');

  const bodies = Object.fromEntries((await arrived()).map((request) => [request.path, opened(request)]));
  const data = { user_id, application_id: await shopIdOf(provider) };
  const notice = { type: 'authorization.removed', timestamp: new Date(provider.now).toISOString() };
  expect(bodies).toEqual({
    '/shop': { ...notice, data },
    '/operator': { ...notice, data: { ...data, account_id: 'zoe' } },
  });
});

const removed = 'authorization.removed';

test.each([
  [
    'the admin API removes the app',
    removed,
    async (provider) => admin(provider, 'DELETE', `/users/zoe/apps/${await shopIdOf(provider)}`),
  ],
  [
    'a reset removes it',
    removed,
    async (provider) => {
      await (await new Visitor(provider).open('/ap/forgot')).submit({ email: zoe.email });
      const [mail] = await provider.newMail();
      await (await new Visitor(provider).open(mail.link)).submit({ password: robin.password, remove_apps: 'on' });
    },
  ],
  ['every token is revoked', removed, ({ server }) => disconnectEveryone(server.deps)],
  ['a command disables the user', 'account.disabled', (provider) => succeed(provider, 'users', 'disable', zoe.email)],
  [
    'the admin API disables them',
    'account.disabled',
    (provider) => admin(provider, 'PATCH', '/users/zoe', { disabled: true }),
  ],
  ['an admin disables them', 'account.disabled', async (provider) => (await zoesPage(provider)).press('Disable')],
  ['a command deletes them', 'account.deleted', (provider) => succeed(provider, 'users', 'delete', zoe.email, '--yes')],
  ['the admin API deletes them', 'account.deleted', (provider) => admin(provider, 'DELETE', '/users/zoe')],
  [
    'they delete their account',
    'account.deleted',
    async (provider) => (await openAs(provider, zoe, '/account/delete')).submit({ password: zoe.password }),
  ],
  [
    'they change their name',
    'profile.changed',
    async (provider) => (await openAs(provider, zoe, '/account')).submit({ name: 'Zoe N' }),
  ],
  [
    'the admin API changes their address',
    'profile.changed',
    (provider) => admin(provider, 'PATCH', '/users/zoe', { email: 'z@example.test' }),
  ],
  [
    'a command changes their username',
    'profile.changed',
    (provider) => succeed(provider, 'users', 'update', zoe.email, '--username', 'zoe'),
  ],
  [
    'a seed changes their name',
    'profile.changed',
    (provider, receiver) =>
      provider.restart({
        seed: seedWithEndpoints(receiver, ({ seed }) => Object.assign(seed.users[1], { name: 'Zoe N' })),
      }),
  ],
])('when %s, only the connected app and the operator get %s', async (_cause, type, cause) => {
  const { provider, receiver, told } = await connected(undefined, { scope: 'openid profile' });
  await cause(provider, receiver);
  // A command goes by the real clock.
  provider.now = Date.now();
  expect(await told()).toEqual({ shop: [type], operator: [type] });
});

test('disabling and enabling are told once each, and in order', async () => {
  const { provider, told } = await connected();
  const user = await provider.server.deps.store.users.findByEmail(zoe.email);
  for (const act of [disableUser, disableUser, enableUser, enableUser]) await act(provider.server.deps, user);
  const types = ['account.disabled', 'account.enabled'];
  expect(await told()).toEqual({ shop: types, operator: types });
});

test('an app hears of a change only in what it may read', async () => {
  const { provider, told } = await connected(({ seed }) => Object.assign(seed.scopes[0], { claims: ['tier'] }), {
    scope: 'postal_code orders:read',
  });
  await logIn(provider, { scope: 'profile:user_id' }, { ...asZoe, client: news });
  await told();
  const toldOf = async (changes) => {
    expect((await admin(provider, 'PATCH', '/users/zoe', changes)).status).toBe(200);
    return Object.keys(await told()).sort();
  };
  expect(await toldOf({ name: 'Zoe N' })).toEqual(['operator']);
  expect(await toldOf({ postalCode: '10115' })).toEqual(['operator', 'shop']);
  expect(await toldOf({ postalCode: '10115' })).toEqual([]);
  expect(await toldOf({ claims: { shoeSize: 38 } })).toEqual(['operator']);
  expect(await toldOf({ claims: { shoeSize: 38, tier: 'gold' } })).toEqual(['operator', 'shop']);
});

test('an app hears of no change to a user who is outside its groups', async () => {
  const { provider, told } = await connected();
  await admin(provider, 'PATCH', `/applications/${await shopIdOf(provider)}`, { allowedGroups: ['staff'] });
  await admin(provider, 'PATCH', '/users/zoe', { name: 'Outside' });
  expect(await told()).toEqual({ operator: ['profile.changed'] });
  await admin(provider, 'PATCH', '/users/zoe', { name: 'Inside', claims: { groups: ['staff'] } });
  expect((await told()).shop).toEqual(['profile.changed']);
  await admin(provider, 'PATCH', '/users/zoe', { name: 'Gone', claims: {} });
  expect((await told()).shop).toEqual([removed]);
});

test('the operator hears of a new account, whichever way it comes in', async () => {
  const receiver = await startReceiver();
  const provider = await startProvider({ seed: seedWithEndpoints(receiver), adminKey: ADMIN_KEY });
  const created = async () =>
    (await arrivals(provider, receiver))
      .map((request) => opened(request))
      .map(({ type, data }) => (type === 'account.created' ? data : type));
  expect(await created()).toEqual(expect.arrayContaining([{ account_id: 'zoe' }, { account_id: 'olga' }]));

  await signUp(provider);
  await admin(provider, 'POST', '/users', { accountId: 'by-api' });
  const file = join(temporaryFolder(), 'users.csv');
  writeFileSync(
    file,
    'email,name,account_id,password\nimported@example.test,Imo,by-import,walnut ladder sings thrice\n',
  );
  await succeed(provider, 'users', 'import', file);
  provider.now = Date.now();
  const ids = (await created()).map(({ account_id }) => account_id);
  expect(ids).toHaveLength(3);
  expect(ids).toEqual(expect.arrayContaining(['by-api', 'by-import']));
});

test('deleting an application tells the operator of each of its users', async () => {
  const { provider, told } = await connected();
  await logIn(provider);
  await told();
  await admin(provider, 'DELETE', `/applications/${await shopIdOf(provider)}`);
  expect(await told()).toEqual({ operator: [removed, removed] });
});

test('so does the expiry of a client that registered itself', async () => {
  const receiver = await startReceiver();
  const provider = await startOpen({ seed: { ...openSettings().seed, notices: [receiver.at('/operator')] } });
  await connect(provider, await registered(provider));
  await arrivals(provider, receiver);
  provider.advance(92 * DAY);
  await provider.server.background.sweep.run();
  expect(await typesTold(provider, receiver)).toEqual({ operator: [removed] });
});

test('a change that is undone tells nobody', async () => {
  const { provider, told } = await connected();
  const { deps } = provider.server;
  const user = await deps.store.users.findByEmail(zoe.email);
  const failing = inTransaction(deps, async (locked) => {
    await disableUser(locked, user);
    throw new Error('undone');
  });
  await expect(failing).rejects.toThrow('undone');
  expect(await told()).toEqual({});
});
