import { audit } from '../access/audit.js';
import { inTransaction } from '../access/deps.js';
import { recordEndedLinks } from '../access/link-history.js';
import { logOutOfClients } from '../access/logouts.js';
import { type Subject, tellApps, tellOperator } from '../access/telling.js';
import type { LinkEnd } from '../store/tables.js';
import type { AccountDeps } from './deps.js';

/** Who or what ended a link between an account and an application. */
export type RemovalCause = 'user' | 'operator' | 'reset' | 'groups' | 'deletion';

/** An app learns nothing of a reset or of a user's groups. */
const asAppsKnowIt: Record<RemovalCause, LinkEnd> = {
  user: 'removed',
  deletion: 'deleted',
  operator: 'revoked',
  reset: 'revoked',
  groups: 'revoked',
};

/** Ends all tokens of one application, or of every one, and forgets the consent. Returns how many were removed. */
export function removeApps(
  outer: AccountDeps,
  user: Subject,
  cause: RemovalCause,
  applicationId?: string,
): Promise<number> {
  return inTransaction(outer, async (deps) => {
    await deps.store.users.lock(user.id);
    // A deleted account has a notice of its own.
    const isTold = cause !== 'deletion';
    if (isTold)
      await tellApps(
        deps,
        'authorization.removed',
        user.id,
        ({ endpoint }) => (applicationId ?? endpoint.applicationId) === endpoint.applicationId,
      );
    // Its logins are forgotten with the link, so no later sign-out could end the sessions that they began.
    await logOutOfClients(deps, user.id, { but: [] }, applicationId);
    const removed = await deps.store.authorizations.remove(user.id, applicationId);
    await recordEndedLinks(deps, removed, asAppsKnowIt[cause]);
    for (const { applicationId: id } of removed) {
      deps.activity.count(id, 'removals');
      await audit(deps, 'app-removed', { userId: user.id, subject: id });
    }
    if (isTold)
      await tellOperator(
        deps,
        'authorization.removed',
        removed.map(({ applicationId }) => ({ user, applicationId })),
      );
    return removed.length;
  });
}
