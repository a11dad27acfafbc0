import { audit } from '../../access/audit.js';
import { pickClaims } from '../../accounts/claims.js';
import { GROUPS, groupsIn, isAdmitted } from '../../accounts/groups.js';
import { isStrict } from '../../apps/clients.js';
import { tokenRulesOf } from '../../apps/token-rules.js';
import { HOUR, toSeconds } from '../../platform/clock.js';
import { formatDuration } from '../../platform/duration.js';
import type { Claims } from '../../store/accounts/users.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import type { Grant, GrantStanding } from '../../store/oauth/grants.js';
import type { OAuthDeps } from '../deps.js';
import { invalidGrant, invalidParameter, invalidToken } from '../errors.js';
import { isBuiltInScope } from '../scopes.js';
import { decodeToken, encodeToken, type TokenClaims, unreadableTokenHint } from './format.js';

export const GRANT_ENDED = 'The user removed the app or logged out of it, or access was revoked.';

/** The token endpoint's answer (RFC 6749 §5.1). */
export interface TokenSet {
  access_token: string;
  token_type: 'bearer';
  expires_in: number;
  refresh_token?: string;
  id_token?: string;
  scope: string;
}

/** A grant that still stands, with the part of its scope that does. */
export interface LiveGrant {
  standing: GrantStanding;
  scopes: string[];
}

export interface AccessToken extends LiveGrant {
  issuedAt: number;
  expiresAt: number;
}

export interface FoundToken {
  claims: TokenClaims;
  /** Undefined once its grant has ended, and for a client token, which has none. */
  live: LiveGrant | undefined;
}

export function issueAccessToken(
  deps: OAuthDeps,
  settings: ClientSettings,
  grant: Grant,
  kind: 'access' | 'client' = 'access',
): TokenSet {
  const { style, accessTokenLife } = tokenRulesOf(deps, settings);
  const issuedAt = deps.clock.now();
  return {
    access_token: encodeToken(
      deps.keys,
      { kind, grant, generation: 0, issuedAt, expiresAt: issuedAt + accessTokenLife },
      style,
    ),
    token_type: 'bearer',
    expires_in: toSeconds(accessTokenLife),
    scope: grant.scopes.join(' '),
  };
}

/** A scope that the user or the operator has withdrawn drops out of every token at once. */
export async function findLiveGrant(
  deps: OAuthDeps,
  grant: Grant,
  issuedAt: number = Number.POSITIVE_INFINITY,
): Promise<LiveGrant | undefined> {
  const standing = await deps.store.grants.findStanding(grant);
  if (!standing || issuedAt < standing.tokensEndedUntil) return undefined;
  const { allowedGroups, claims } = standing;
  if (allowedGroups !== null && !isAdmitted(JSON.parse(allowedGroups), JSON.parse(claims ?? '{}'))) return undefined;
  const scopes = grant.scopes.filter(
    (scope) =>
      standing.consentedScopes.includes(scope) && (isBuiltInScope(scope) || standing.allowedScopes.includes(scope)),
  );
  return scopes.length > 0 ? { standing, scopes } : undefined;
}

/** Whether `releasedClaims` has anything to do, for a caller that would rather not wait a turn to find out. */
export function mayReleaseClaims({ standing, scopes }: LiveGrant): boolean {
  return standing.claims !== null || scopes.includes(GROUPS);
}

/** The account's own claims that the grant's scopes release. An account without any costs no query. */
export async function releasedClaims(deps: OAuthDeps, { standing, scopes }: LiveGrant): Promise<Claims> {
  const claims = JSON.parse(standing.claims ?? '{}');
  const releasing = await deps.store.scopes.findAll(
    scopes.filter((scope) => standing.claims !== null && !isBuiltInScope(scope)),
  );
  const released = pickClaims(
    claims,
    releasing.flatMap((scope) => scope.claims),
  );
  // Always a list, since some apps refuse a login that lacks the claim.
  return scopes.includes(GROUPS) ? { ...released, [GROUPS]: groupsIn(claims) } : released;
}

/** For a code or a device's approval, which unlike a token also ends with the access of the user who gave it. */
export async function requireFreshGrant(
  deps: OAuthDeps,
  parameter: string,
  grant: Grant,
  accessGeneration: number,
): Promise<LiveGrant> {
  const live = await findLiveGrant(deps, grant);
  if (!live) throw invalidGrant(parameter, GRANT_ENDED);
  if (live.standing.accessGeneration !== accessGeneration)
    throw invalidGrant(
      parameter,
      "The security of the user's account changed after they allowed it. Log them in again.",
    );
  return live;
}

/** Undefined for any text that we did not sign. */
export async function findToken(deps: OAuthDeps, token: string): Promise<FoundToken | undefined> {
  const claims = decodeToken(deps.keys, token);
  return (
    claims && {
      claims,
      live: claims.kind === 'client' ? undefined : await findLiveGrant(deps, claims.grant, claims.issuedAt),
    }
  );
}

export async function endLeakedGrant(
  deps: OAuthDeps,
  grant: Grant,
  event: 'code-replayed' | 'refresh-token-reused',
): Promise<void> {
  const standing = await deps.store.grants.findStanding(grant);
  await deps.store.grants.revoke(grant, deps.clock.now());
  if (standing) await audit(deps, event, { userId: standing.userId, subject: standing.clientId });
}

export function hasExpired(claims: TokenClaims, now: number): boolean {
  return claims.expiresAt !== undefined && claims.expiresAt <= now;
}

export interface PresentedToken {
  token: string;
  isInQuery: boolean;
}

export async function checkAccessToken(deps: OAuthDeps, { token, isInQuery }: PresentedToken): Promise<AccessToken> {
  const claims = decodeToken(deps.keys, token);
  if (claims?.kind !== 'access' || claims.expiresAt === undefined)
    throw invalidToken(unreadableTokenHint(token, 'access'));
  if (hasExpired(claims, deps.clock.now())) {
    const life = claims.expiresAt - claims.issuedAt;
    throw invalidToken(
      `It has expired. ${life === HOUR ? 'Access tokens last one hour' : `It lasted ${formatDuration(toSeconds(life))}`}.`,
    );
  }
  const live = await findLiveGrant(deps, claims.grant, claims.issuedAt);
  if (!live) throw invalidToken(GRANT_ENDED);
  // RFC 9700 §4.3.2
  if (isInQuery && isStrict(deps, live.standing.clientSettings()))
    throw invalidParameter('access_token', 'In strict mode it must come in a header, not in the query.');
  return { standing: live.standing, scopes: live.scopes, issuedAt: claims.issuedAt, expiresAt: claims.expiresAt };
}
