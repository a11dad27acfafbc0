import type { Claims, User } from '../store/accounts/users.js';
import { removeApps } from './connected-apps.js';
import type { AccountDeps } from './deps.js';

/** The name of the claim, and of the operator's scope that releases it. */
export const GROUPS = 'groups';

/** Some systems give a lone group without a list, or a number for a name. */
export function groupsIn(claims: Claims): string[] {
  return [claims[GROUPS]]
    .flat()
    .filter((group) => typeof group === 'string' || typeof group === 'number')
    .map(String);
}

export function isAdmitted(allowedGroups: string[], claims: Claims): boolean {
  return allowedGroups.length === 0 || groupsIn(claims).some((group) => allowedGroups.includes(group));
}

/** Call it in the transaction that changes a user's claims, so that joining a group again revives no token. */
export async function removeAppsOfLeftGroups(deps: AccountDeps, user: User, claims: Claims): Promise<void> {
  const now = groupsIn(claims);
  if (groupsIn(user.claims).every((group) => now.includes(group))) return;
  for (const { application } of await deps.store.authorizations.allOf(user.id))
    if (!isAdmitted(application.allowedGroups, claims)) await removeApps(deps, user, 'groups', application.id);
}
