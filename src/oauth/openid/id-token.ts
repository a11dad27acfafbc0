import { createHash } from 'node:crypto';
import { tokenRulesOf } from '../../apps/token-rules.js';
import { HOUR, toSeconds } from '../../platform/clock.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import type { Grant } from '../../store/oauth/grants.js';
import type { SignInMethod } from '../../store/tables.js';
import type { OAuthDeps } from '../deps.js';
import type { LiveGrant } from '../tokens/tokens.js';
import { signJwt, verifiedClaims } from './signing-keys.js';
import { claimsAbout } from './userinfo.js';

/** RFC 8176. Without attestation, a passkey cannot be known to be in hardware. */
const methodReferences: Partial<Record<SignInMethod, string[]>> = {
  password: ['pwd'],
  passwordAndCode: ['pwd', 'otp', 'mfa'],
  passkey: ['swk', 'mfa'],
};

export function signInClaimsOf({ signedInAt, amr, method }: Grant): { auth_time: number; amr: string[] | undefined } {
  return { auth_time: toSeconds(signedInAt), amr: amr ?? methodReferences[method] };
}

/** OpenID Connect Core §2. After a refresh, auth_time and amr are still those of the login (§12.2). */
export async function issueIdToken(
  deps: OAuthDeps,
  settings: ClientSettings,
  grant: Grant,
  live: LiveGrant,
  { nonce, code }: { nonce?: string; code?: string },
): Promise<string> {
  const now = deps.clock.now();
  return signJwt(deps, {
    iss: deps.issuer,
    aud: live.standing.clientId,
    iat: toSeconds(now),
    // Nothing can end an ID token, so a long-lived access token does not lengthen it.
    exp: toSeconds(now + Math.min(tokenRulesOf(deps, settings).accessTokenLife, HOUR)),
    ...signInClaimsOf(grant),
    sid: grant.sid,
    nonce,
    // §3.3.2.11
    c_hash: code && createHash('sha256').update(code).digest().toString('base64url', 0, 16),
    ...(await claimsAbout(deps, live)),
  });
}

export interface IdTokenHint {
  text: string;
  clientId: string;
  subject: string;
  authTime: number;
  sid: unknown;
}

/** An ID token that we signed, however long ago. Undefined for anything else, an API key included. */
export async function readIdTokenHint(deps: OAuthDeps, text: string): Promise<IdTokenHint | undefined> {
  const { iss, aud, sub, auth_time, sid } = (await verifiedClaims(deps, text)) ?? {};
  if (iss !== deps.issuer || typeof aud !== 'string' || sub === undefined) return undefined;
  return { text, clientId: aud, subject: sub, authTime: Number(auth_time), sid };
}
