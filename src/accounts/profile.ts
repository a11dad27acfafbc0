import { withAccess } from '../access/generation.js';
import type { User } from '../store/accounts/users.js';
import { storeProfile } from './changes.js';
import type { AccountDeps } from './deps.js';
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
  await withAccess(outer, user, (deps) =>
    storeProfile(deps, user.id, { name: name.value, postalCode: postalCode.value || null }),
  );
  return undefined;
}

/** For their mail, and for a browser in which they have not chosen one. */
export async function saveLanguage({ store }: AccountDeps, user: User, language: string): Promise<void> {
  if (language !== user.language) await store.users.update(user.id, { language });
}
