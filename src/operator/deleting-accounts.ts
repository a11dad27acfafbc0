// Deleting an account reaches into its companies too, so the rule is here, for the operator and for Your Account.

import { audit } from '../access/audit.js';
import { inTransaction } from '../access/deps.js';
import { endAccess, withAccess } from '../access/generation.js';
import { sendWarning } from '../access/mailing.js';
import { tellOfAccount } from '../access/telling.js';
import { removeApps } from '../accounts/connected-apps.js';
import { rememberDeleted } from '../accounts/former-users.js';
import { leaveAllCompanies } from '../apps/companies/companies.js';
import type { User } from '../store/accounts/users.js';
import type { Company } from '../store/apps/companies.js';
import { isLastAdmin } from './admins.js';
import type { OperatorDeps } from './deps.js';

/**
 * Returns the companies whose apps would be left without an owner. If there are any, nothing is deleted. Call it inside
 * a transaction that has locked the account.
 */
export async function deleteAccount(deps: OperatorDeps, user: User): Promise<Company[]> {
  const inTheWay = await leaveAllCompanies(deps, user);
  if (inTheWay.length > 0) return inTheWay;
  await endAccess(deps, user);
  await tellOfAccount(deps, 'account.deleted', user);
  await removeApps(deps, user, 'deletion');
  await deps.store.users.remove(user.id);
  await rememberDeleted(deps, user);
  await audit(deps, 'account-deleted', { userId: user.id });
  await sendWarning(deps, user, { kind: 'accountDeleted' });
  return [];
}

/** The caller must have checked the password. */
export function deleteOwnAccount(outer: OperatorDeps, user: User): Promise<Company[] | 'lastAdmin'> {
  return inTransaction(outer, async (deps) =>
    user.adminRole && (await isLastAdmin(deps, user))
      ? 'lastAdmin'
      : withAccess(deps, user, (locked) => deleteAccount(locked, user)),
  );
}
