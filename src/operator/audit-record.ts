import type { AuditFilter, AuditRecord } from '../store/access/audit.js';
import type { OperatorDeps } from './deps.js';
import { requireUser } from './users.js';

/** Newest first. `user` is an address, or for a deleted account the id in its events. */
export async function findAuditEvents(
  deps: OperatorDeps,
  { user, ...filter }: Omit<AuditFilter, 'userId'> & { user?: string },
): Promise<(AuditRecord & { email: string | null })[]> {
  const userId = !user || /^[0-9a-f]{32}$/.test(user) ? user : (await requireUser(deps, user)).id;
  return deps.store.audit.find({ ...filter, userId });
}
