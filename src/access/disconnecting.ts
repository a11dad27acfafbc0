import { queueNotices } from '../notices/queue.js';
import type { RemovedAuthorization } from '../store/oauth/authorizations.js';
import type { RuleDeps } from './deps.js';
import { recordEndedLinks } from './link-history.js';
import { logOutOfClients } from './logouts.js';
import { tellOperator } from './telling.js';

// Ending many users' links to applications at once. Call each inside the transaction of its cause.

const AT_ONCE = 500;

/** Before an application is deleted. Its own endpoint goes with it, so only the operator is told. */
export async function disconnectUsersOf(deps: RuleDeps, applicationId: string): Promise<void> {
  if ((await deps.store.noticeEndpoints.ofOperator()).length === 0) return;
  for await (const removed of removing(deps, applicationId)) await tellOperator(deps, 'authorization.removed', removed);
}

/** With every account locked. */
export async function disconnectEveryone(deps: RuleDeps): Promise<void> {
  const { clientLogins, noticeEndpoints } = deps.store;
  for (let ids = await clientLogins.someUserIds(AT_ONCE); ids.length > 0; ids = await clientLogins.someUserIds(AT_ONCE))
    for (const id of ids) await logOutOfClients(deps, id, { but: [] });
  for await (const removed of removing(deps, undefined)) {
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

async function* removing(
  { store }: RuleDeps,
  applicationId: string | undefined,
): AsyncGenerator<RemovedAuthorization[]> {
  for (;;) {
    const removed = await store.authorizations.removeSome(applicationId, AT_ONCE);
    if (removed.length === 0) return;
    yield removed;
  }
}
