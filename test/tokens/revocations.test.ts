import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { DAY, logIn, post, refresh, rememberedVisitor, shop } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const revoke = (provider, { refresh_token }) => post(provider, '/auth/o2/revoke', { ...shop, token: refresh_token });
const refreshes = async (provider, { refresh_token }) => (await refresh(provider, refresh_token)).status === 200;

async function sweepAfter(provider, days) {
  provider.advance(days * DAY);
  await provider.server.background.sweep.run();
}

test('revoked logins leave no rows, and stay revoked, while an older one goes on', async () => {
  const provider = await startProvider();
  const visitor = await rememberedVisitor(provider);
  const kept = await logIn(provider, {}, { visitor });
  const revoked = [];
  for (let count = 0; count < 30; count++) revoked.push(await logIn(provider, {}, { visitor }));
  for (const tokens of revoked) await revoke(provider, tokens);

  await sweepAfter(provider, 400);
  expect(await provider.count('revoked_grants')).toBe(0);
  expect(await Promise.all([kept, ...revoked].map((tokens) => refreshes(provider, tokens)))).toEqual([
    true,
    ...Array(30).fill(false),
  ]);
});

test('past 1,000 for one user and app, the oldest is replaced by the time at which it was made', async () => {
  const provider = await startProvider();
  const [revoked, idle, inUse] = [await logIn(provider), await logIn(provider), await logIn(provider)];
  await revoke(provider, revoked);
  await sweepAfter(provider, 2);
  const refreshed = (await refresh(provider, inUse.refresh_token)).body;

  const [{ id }] = await provider.sql('select id from authorizations');
  const revokeMore = async (count) => {
    const rows = Array.from(
      { length: count },
      () => `('${id}', '${randomBytes(16).toString('hex')}', ${provider.now}, 'loggedOut')`,
    );
    await provider.sql(`insert into revoked_grants values ${rows}`);
    await sweepAfter(provider, 2);
    const [{ old_revocations }] = await provider.sql('select old_revocations from authorizations');
    return [
      old_revocations.length,
      ...(await Promise.all([revoked, idle, refreshed].map((tokens) => refreshes(provider, tokens)))),
    ];
  };
  const [fullLength, ...atTheLimit] = await revokeMore(999);
  expect(atTheLimit).toEqual([false, true, true]);
  expect(await revokeMore(1)).toEqual([fullLength, false, false, true]);
});
