import { expect, test } from 'vitest';
import { inTransaction } from '../../src/access/deps.js';
import { disconnectEveryone } from '../../src/access/disconnecting.js';
import { beginDeleting } from '../../src/apps/deleting.js';
import { setSuspended } from '../../src/operator/apps.js';
import { randomId } from '../../src/platform/random.js';
import { authorizePath, blog, logIn, profile, refresh } from '../support/people/flows.js';
import { admin } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { arrivals, startWithEndpoints } from '../support/servers/receiver.js';

const CROWD = 650;

/** The shop has more users than one step takes. */
async function stage() {
  const { provider, receiver } = await startWithEndpoints();
  const { deps } = provider.server;
  const { application } = await deps.store.clients.find('shop-web');
  await deps.store.transaction(async ({ manyUsers, authorizations }) => {
    const details = {
      email: null,
      emailKey: null,
      name: null,
      postalCode: null,
      emailVerified: false,
      passwordHash: null,
    };
    for (const { id: userId } of await manyUsers.addAll(
      Array.from({ length: CROWD }, () => [randomId(), details]),
      provider.now,
    ))
      await authorizations.extend(
        { id: randomId(), userId, applicationId: application.id, scopes: ['profile'], apis: [] },
        provider.now,
      );
  });
  const tokens = await logIn(provider);
  await arrivals(provider, receiver);
  await provider.server.background.dispatcher.stop();
  const told = async () =>
    (await provider.sql("select user_id, recipient from notices where type = 'authorization.removed'")).map(
      (row) => row.user_id + row.recipient,
    );
  return { provider, deps, application, tokens, told };
}

test('a popular application loses its tokens at once and its users in steps, even if the request that began it dies', async () => {
  const { provider, deps, application, tokens, told } = await stage();
  await inTransaction(deps, (locked) => beginDeleting(locked, application));
  expect(await provider.count('authorizations')).toBeGreaterThan(400);
  await setSuspended(deps, application, false);
  expect([
    (await profile(provider, tokens.access_token)).status,
    (await new Visitor(provider).open(authorizePath())).status,
  ]).toEqual([400, 400]);
  expect(await logIn(provider, {}, { client: blog })).toHaveProperty('access_token');

  const [again] = await Promise.all([
    admin(provider, 'DELETE', `/applications/${application.id}`),
    provider.server.background.sweep.run(),
  ]);
  expect([204, 404]).toContain(again.status);
  expect([await deps.store.applications.find(application.id), await provider.count('authorizations')]).toEqual([
    undefined,
    1,
  ]);
  const notices = await told();
  expect([notices.length, new Set(notices).size]).toEqual([CROWD + 1, CROWD + 1]);
});

test('the sweep alone finishes it', async () => {
  const { provider, deps, application } = await stage();
  await inTransaction(deps, (locked) => beginDeleting(locked, application));
  await provider.server.background.sweep.run();
  expect(await deps.store.applications.find(application.id)).toBeUndefined();
});

test('ending everything reaches every user, in steps, and tells both endpoints of each', async () => {
  const { provider, deps, tokens, told } = await stage();
  await disconnectEveryone(deps);
  expect(await Promise.all(['authorizations', 'sessions', 'codes'].map((table) => provider.count(table)))).toEqual([
    0, 0, 0,
  ]);
  expect(await provider.sql('select id from users where access_generation <> 1')).toEqual([]);
  expect([new Set(await told()).size, (await refresh(provider, tokens.refresh_token)).status]).toEqual([
    2 * (CROWD + 1),
    400,
  ]);
});
