import { audit } from '../../access/audit.js';
import { pickClaims } from '../../accounts/claims.js';
import { GROUPS, groupsIn, isAdmitted } from '../../accounts/groups.js';
import { isLetIn } from '../../apps/self-registration.js';
import { isStrict } from '../../apps/token-rules.js';
import { HOUR, toSeconds } from '../../platform/clock.js';
import { formatDuration } from '../../platform/duration.js';
import type { Claims } from '../../store/accounts/users.js';
import type { Api } from '../../store/oauth/apis.js';
import type { Grant, GrantStanding } from '../../store/oauth/grants.js';
import type { OAuthDeps } from '../deps.js';
import { invalidGrant, invalidParameter, invalidToken } from '../errors.js';
import { mayUseApi, scopesFor } from '../resources.js';
import { isBuiltInScope } from '../scopes.js';
import { readProof, type SentProof } from './dpop.js';
import { decodeToken, FIRST_OF_LOGIN, JWT_START, type TokenClaims, unreadableTokenHint } from './format.js';
import { decodeJwt } from './jwt-format.js';

export const GRANT_ENDED = 'The user removed the app or logged out of it, or access was revoked.';

/** A grant that still stands, with the part of its scope that does. */
export interface LiveGrant {
  standing: GrantStanding;
  scopes: string[];
  /** Those of its APIs that are still there, and still open to its client. */
  apis: Api[];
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
  if (standing.isSelfRegistered && !isLetIn(deps, standing.clientId, standing.clientSettings())) return undefined;
  const apis = grant.apis ? await liveApisOf(deps, grant.apis, standing) : [];
  if (grant.apis && apis.length === 0) return undefined;
  const allowed = standing.isSelfRegistered
    ? [...standing.allowedScopes, ...apis.flatMap((api) => api.scopes)]
    : standing.allowedScopes;
  const scopes = grant.scopes.filter(
    (scope) => standing.consentedScopes.includes(scope) && (isBuiltInScope(scope) || allowed.includes(scope)),
  );
  return scopes.length > 0 ? { standing, scopes, apis } : undefined;
}

async function liveApisOf(deps: OAuthDeps, ids: string[], standing: GrantStanding): Promise<Api[]> {
  return (await deps.store.apis.findAll(ids)).filter((api) =>
    mayUseApi(api, standing.clientSettings(), standing.allowedScopes),
  );
}

/** The same for a token. An access token loses a scope that its API no longer has. */
async function findLiveToken(deps: OAuthDeps, { kind, grant, issuedAt }: TokenClaims): Promise<LiveGrant | undefined> {
  const live = await findLiveGrant(deps, grant, issuedAt);
  if (!live || kind !== 'access' || !grant.apis) return live;
  const scopes = scopesFor(live.apis[0], live.scopes);
  return scopes.length > 0 ? { ...live, scopes } : undefined;
}

/** The claims of a token that we signed, in either format, whether or not it still holds. */
export function readToken(deps: OAuthDeps, token: string): Promise<TokenClaims | undefined> | TokenClaims | undefined {
  return token.startsWith(JWT_START) ? decodeJwt(deps, token) : decodeToken(deps.keys, token);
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
  // An opaque one is not awaited, so that its read shares a round trip with one that the caller has begun.
  const claims = decodeToken(deps.keys, token) ?? (await readToken(deps, token));
  return claims && { claims, live: claims.kind === 'client' ? undefined : await findLiveToken(deps, claims) };
}

export async function endLeakedGrant(
  deps: OAuthDeps,
  grant: Grant,
  event: 'code-replayed' | 'refresh-token-reused',
): Promise<void> {
  const standing = await deps.store.grants.findStanding(grant);
  await deps.store.grants.revoke(grant, event === 'code-replayed' ? 'replayed' : 'reused', deps.clock.now());
  if (standing) await audit(deps, event, { userId: standing.userId, subject: standing.clientId });
}

/** For a token that was accepted. It touches only memory. */
export function noteUse({ activity }: OAuthDeps, claims: TokenClaims, { standing }: LiveGrant): void {
  activity.lastUse.note(claims.grant.authorizationId, standing.usedDay);
  if (claims.kind === 'access' && claims.generation === FIRST_OF_LOGIN)
    activity.funnel.noteUse(claims.grant, standing.applicationId, claims.issuedAt);
}

export function hasExpired(claims: TokenClaims, now: number): boolean {
  return claims.expiresAt !== undefined && claims.expiresAt <= now;
}

export interface PresentedToken {
  token: string;
  isInQuery: boolean;
  /** Set where it came under the DPoP scheme. */
  proof?: SentProof;
}

export async function checkAccessToken(
  deps: OAuthDeps,
  { token, isInQuery, proof }: PresentedToken,
): Promise<AccessToken> {
  const claims = decodeToken(deps.keys, token) ?? (await readToken(deps, token));
  if (claims?.kind !== 'access' || claims.expiresAt === undefined)
    throw invalidToken(unreadableTokenHint(token, 'access'));
  if (hasExpired(claims, deps.clock.now())) {
    const life = claims.expiresAt - claims.issuedAt;
    throw invalidToken(
      `It has expired. ${life === HOUR ? 'Access tokens last one hour' : `It lasted ${formatDuration(toSeconds(life))}`}.`,
    );
  }
  const live = await (claims.grant.apis
    ? findLiveToken(deps, claims)
    : findLiveGrant(deps, claims.grant, claims.issuedAt));
  if (!live) throw invalidToken(GRANT_ENDED);
  // RFC 9700 §4.3.2
  if (isInQuery && isStrict(deps, live.standing.clientSettings()))
    throw invalidParameter('access_token', 'In strict mode it must come in a header, not in the query.');
  if (proof || claims.keyThumbprint) await checkBinding(deps, token, claims, proof);
  noteUse(deps, claims, live);
  return {
    standing: live.standing,
    scopes: live.scopes,
    apis: live.apis,
    issuedAt: claims.issuedAt,
    expiresAt: claims.expiresAt,
  };
}

/** RFC 9449 §7. */
async function checkBinding(
  deps: OAuthDeps,
  token: string,
  { keyThumbprint }: TokenClaims,
  sent: SentProof | undefined,
): Promise<void> {
  if (!sent) throw invalidToken('It is bound to a key. Send it as Authorization: DPoP, with a proof.');
  if (!keyThumbprint) throw invalidToken('It is bound to no key. Send it as Authorization: Bearer.');
  const proof = await readProof(deps, sent, token);
  if (proof.keyThumbprint !== keyThumbprint) throw invalidToken('It is bound to another key than that of the proof.');
  await proof.spend();
}
