import { queueNotices } from '../notices/queue.js';
import { inSteps } from '../platform/in-steps.js';
import { inTransaction, type RuleDeps } from './deps.js';
import { recordEndedLinks } from './link-history.js';
import { logOutOfClients } from './logouts.js';
import { tellOperator } from './telling.js';

// Ending many users' links to applications, in steps that no login waits long behind.

const AT_ONCE = 200;

/**
 * Inside a transaction, for an application that is being deleted. Says whether more may be left. Its own endpoint goes
 * with it, so only the operator is told.
 */
export async function disconnectSomeUsersOf(deps: RuleDeps, applicationId: string): Promise<boolean> {
  const removed = await deps.store.authorizations.removeSome(applicationId, AT_ONCE);
  await tellOperator(deps, 'authorization.removed', removed);
  return removed.length === AT_ONCE;
}

/** Ends every session and every consent. Each account's end together, and its user can sign in again at once. */
export async function disconnectEveryone(outer: RuleDeps): Promise<void> {
  for (const table of ['links', 'login_requests', 'device_pairs', 'codes'] as const)
    await inSteps(
      async () => (await outer.store.expiredRows.remove(table, Number.MAX_SAFE_INTEGER, AT_ONCE)) === AT_ONCE,
    );
  let after = '';
  await inSteps(async () => {
    const userIds = await outer.store.manyUsers.idsAfter(after, AT_ONCE);
    if (userIds.length > 0) await inTransaction(outer, (deps) => disconnect(deps, userIds));
    after = userIds.at(-1) ?? after;
    return userIds.length === AT_ONCE;
  });
}

async function disconnect(deps: RuleDeps, userIds: string[]): Promise<void> {
  const { users, sessions, authorizations, clientLogins, noticeEndpoints } = deps.store;
  await users.raiseGenerations(userIds);
  await sessions.removeAllOfUsers(userIds);
  for (const id of await clientLogins.usersAmong(userIds)) await logOutOfClients(deps, id, { but: [] });
  for (;;) {
    const removed = await authorizations.removeSomeOfUsers(userIds, AT_ONCE);
    if (removed.length === 0) return;
    await recordEndedLinks(deps, removed, 'revoked');
    const endpoints = await noticeEndpoints.ofApplications(removed.map(({ applicationId }) => applicationId));
    await queueNotices(
      deps,
      removed.flatMap(({ user, applicationId }) => {
        const to = endpoints.get(applicationId);
        return to ? { type: 'authorization.removed', to, userId: user.id, applicationId } : [];
      }),
    );
    await tellOperator(deps, 'authorization.removed', removed);
  }
}
