import type { OAuthDeps } from './deps.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
const LENGTH = 28;

/** The id under which one company knows a user. Two companies cannot match theirs up. It must never change. */
export function userIdFor(
  deps: Pick<OAuthDeps, 'keys' | 'idPrefix'>,
  { userId, companyId }: { userId: string; companyId: string },
): string {
  const digest = deps.keys.userIdDigest(userId, companyId);
  for (let index = 0; index < LENGTH; index++)
    digest[index] = ALPHABET.charCodeAt((digest[index] as number) % ALPHABET.length);
  return `${deps.idPrefix}.account.${digest.toString('latin1', 0, LENGTH)}`;
}
