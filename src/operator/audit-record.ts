import type { AuditFilter, AuditRecord } from '../store/access/audit.js';
import type { OperatorDeps } from './deps.js';
import { findUserByAccountId, requireUser } from './users.js';

/** Newest first. `user` is an address or an account id, or for a deleted account the id in its events. */
export async function findAuditEvents(
  deps: OperatorDeps,
  { user, ...filter }: Omit<AuditFilter, 'userId'> & { user?: string },
): Promise<(AuditRecord & { email: string | null })[]> {
  const isOwnId = user !== undefined && /^[0-9a-f]{32}$/.test(user);
  const userId = isOwnId
    ? ((await findUserByAccountId(deps, user))?.id ?? user)
    : user && (await requireUser(deps, user)).id;
  return deps.store.audit.find({ ...filter, userId });
}
