import type { User } from '../../store/accounts/users.js';
import { auditOperator } from '../deps.js';
import type { SeedPath } from './read.js';
import { accept, type SeedRun } from './run.js';
import type { SeedUser } from './schema/seed.js';

/** It has a record of its own, so a role that was taken away by hand stays away until the file says something else. */
export async function seedAdminRole(
  run: SeedRun,
  userKey: string,
  { admin }: SeedUser,
  user: User,
  path: SeedPath,
): Promise<void> {
  const key = `${userKey} role`;
  if (!admin && run.ledger.idOf(key) === undefined) return;
  const wanted = { admin: admin === true ? ('admin' as const) : admin || null };
  const merged = await run.ledger.merge(key, `${user.id} role`, wanted, { admin: user.adminRole }, { admin: null });
  const adminRole = accept(run, path, merged).admin;
  if (adminRole === user.adminRole) return;
  await run.store.users.update(user.id, { adminRole });
  await auditOperator(run, `users allow-admin ${adminRole ? `--role ${adminRole}` : '--revoke'}`, user.id);
}
