import { MAX_ACCOUNT_ID_LENGTH } from '../platform/limits.js';
import { hasControlCharacter } from '../platform/typed-text.js';
import type { Claims } from '../store/accounts/users.js';

export const MAX_CLAIMS_BYTES = 4096;

/** What the protocols define. An account may hold a claim of such a name, but none is ever released. */
const STANDARD: ReadonlySet<string> = new Set(
  `iss sub aud exp nbf iat jti auth_time nonce acr amr azp at_hash c_hash sid cnf act may_act
   name given_name family_name middle_name nickname preferred_username profile picture website email email_verified
   gender birthdate zoneinfo locale phone_number phone_number_verified address updated_at
   active scope client_id username token_type token_use app_id account_id user_id postal_code
   error error_description foyer_grant`.split(/\s+/),
);

export function isStandardClaim(name: string): boolean {
  return STANDARD.has(name);
}

export function claimNameProblem(name: string): string | undefined {
  return /^[!-~]{1,200}$/.test(name) ? undefined : 'Use 1 to 200 ASCII characters, and no space.';
}

export function fitsClaimsLimit(claims: Claims): boolean {
  return Buffer.byteLength(JSON.stringify(claims)) <= MAX_CLAIMS_BYTES;
}

export function pickClaims(claims: Claims, names: string[]): Claims {
  return Object.fromEntries(Object.entries(claims).filter(([name]) => names.includes(name) && !isStandardClaim(name)));
}

export const MAX_AMR_VALUES = 8;

/** RFC 8176's are short words. These bounds keep a token that carries them within its size. */
export function isAmrValue(value: unknown): value is string {
  return typeof value === 'string' && /^[\w.:-]{1,20}$/.test(value);
}

/** An id is compared exactly, and so is never tidied: two that differ must stay two accounts. */
export function accountIdProblem(id: string): string | undefined {
  // No URL can name these, so the admin API could not reach the account.
  if (id === '.' || id === '..') return 'Use more than dots.';
  const isUsable =
    id !== '' &&
    id.length <= MAX_ACCOUNT_ID_LENGTH &&
    id === id.trim() &&
    id.isWellFormed() &&
    !hasControlCharacter(id);
  return isUsable ? undefined : `Use 1 to ${MAX_ACCOUNT_ID_LENGTH} characters, with no space around them.`;
}
