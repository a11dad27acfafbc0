import type { Profile } from '../store/accounts/users.js';

export type ProfileField = keyof Profile;

/** What each built-in scope reads besides the user id. One that reads nothing more needs no consent. */
export const builtInScopes: ReadonlyMap<string, ProfileField[]> = new Map([
  ['profile', ['name', 'email']],
  ['profile:user_id', []],
  ['postal_code', ['postalCode']],
  ['openid', []],
  ['email', ['email']],
  // Accepted because OpenID Connect clients ask for it. Refresh tokens come with or without it.
  ['offline_access', []],
]);

export function fieldsOf(scope: string): ProfileField[] {
  return builtInScopes.get(scope) ?? [];
}
