import { audit } from '../access/audit.js';
import type { AccountDeps } from './deps.js';

/** Ends all tokens of one application, or of every one, and forgets the consent. Returns how many were removed. */
export async function removeApps(deps: AccountDeps, userId: string, applicationId?: string): Promise<number> {
  const removed = await deps.store.authorizations.remove(userId, applicationId);
  for (const id of removed) {
    deps.activity.count(id, 'removals');
    await audit(deps, 'app-removed', { userId, subject: id });
  }
  return removed.length;
}
