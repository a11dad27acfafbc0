import { bareUserIdFor } from '../access/user-ids.js';
import type { OAuthDeps } from './deps.js';

/** The id under which one company knows a user. Two companies cannot match theirs up. It must never change. */
export function userIdFor(
  deps: Pick<OAuthDeps, 'keys' | 'idPrefix'>,
  owners: { userId: string; companyId: string },
): string {
  return `${deps.idPrefix}.account.${bareUserIdFor(deps.keys, owners)}`;
}
