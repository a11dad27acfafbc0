import { leaveAllCompanies } from '../apps/companies.js';
import type { Company } from '../store/companies.js';
import type { User } from '../store/users.js';
import { withAccess } from './access.js';
import { audit } from './audit.js';
import { removeApps } from './connected-apps.js';
import { type AccountDeps, inTransaction } from './deps.js';
import { sendNotice } from './mailing.js';
import { checkName, checkPostalCode, type NameProblem, type PostalCodeProblem } from './profile-fields.js';

export interface ProfileProblems {
  name?: NameProblem;
  postalCode?: PostalCodeProblem;
}

export async function updateProfile(
  outer: AccountDeps,
  user: User,
  typed: { name: string; postalCode: string },
): Promise<ProfileProblems | undefined> {
  const name = checkName(typed.name);
  const postalCode = checkPostalCode(typed.postalCode);
  if (name.problem || postalCode.problem) return { name: name.problem, postalCode: postalCode.problem };
  await withAccess(outer, user, ({ store }) =>
    store.users.update(user.id, { name: name.value, postalCode: postalCode.value || null }),
  );
  return undefined;
}

/** Returns the companies whose apps would be left without an owner. If there are any, nothing is deleted. */
export function deleteAccount(outer: AccountDeps, user: User): Promise<Company[]> {
  return inTransaction(outer, async (deps) => {
    const inTheWay = await leaveAllCompanies(deps, user);
    if (inTheWay.length > 0) return inTheWay;
    await removeApps(deps, user.id);
    await deps.store.users.remove(user.id);
    await audit(deps, 'account-deleted', { userId: user.id });
    await sendNotice(deps, user.email, { kind: 'accountDeleted' });
    return [];
  });
}

/** The caller must have checked the password. */
export function deleteOwnAccount(outer: AccountDeps, user: User): Promise<Company[]> {
  return withAccess(outer, user, (deps) => deleteAccount(deps, user));
}
