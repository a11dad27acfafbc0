import type { Claims } from '../store/accounts/users.js';

export const MAX_CLAIMS_BYTES = 4096;

/** What the protocols define. An account may hold a claim of such a name, but none is ever released. */
const STANDARD: ReadonlySet<string> = new Set(
  `iss sub aud exp nbf iat jti auth_time nonce acr amr azp at_hash c_hash sid cnf act may_act
   name given_name family_name middle_name nickname preferred_username profile picture website email email_verified
   gender birthdate zoneinfo locale phone_number phone_number_verified address updated_at
   active scope client_id username token_type token_use app_id account_id user_id postal_code
   error error_description`.split(/\s+/),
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
