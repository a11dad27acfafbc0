import { kindOf } from '../../apps/client-kinds.js';
import { keepRegistration } from '../../apps/self-registration.js';
import { type Caller, requireSecret } from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import { invalidGrant, invalidScope, type OAuthError, quote } from '../errors.js';
import { endedRefresh, endOfGrant, endOfLink } from '../links/endings.js';
import type { Params } from '../params.js';
import { parseScope } from '../scope-request.js';
import { isBuiltInScope } from '../scopes.js';
import { keyToBind, type Proof } from '../tokens/dpop.js';
import { linkNamedByOrphan, unreadableTokenHint } from '../tokens/format.js';
import { apiToIssueFor, issueUserTokens, type TokenSet } from '../tokens/issuing.js';
import { ageProblemOf, nextRefreshToken } from '../tokens/rotation.js';
import { GRANT_ENDED } from '../tokens/tokens.js';

/** Unless the client's tokens rotate, it leaves the presented one valid: many clients never store a new one. */
export async function refresh(deps: OAuthDeps, caller: Caller, params: Params, proof?: Proof): Promise<TokenSet> {
  requireSecret(caller);
  const token = params.required('refresh_token');
  const { claims, live } = caller.token ?? {};
  if (claims?.kind !== 'refresh') throw await refusalOfUnreadable(deps, caller, token);
  if (claims.grant.clientRef !== caller.client.ref)
    throw invalidGrant('refresh_token', 'It was issued to another client.');
  const { settings } = caller.client;
  const ageProblem = await ageProblemOf(deps, settings, claims);
  if (!live) {
    const ending = await endOfGrant(deps, claims.grant, caller.client.application.id);
    // Of two causes, the first is the one that broke the link.
    const isAgeFirst = ageProblem && ageProblem.at < (ending?.at ?? Number.POSITIVE_INFINITY);
    throw endedRefresh(ageProblem?.description ?? GRANT_ENDED, isAgeFirst ? ageProblem : ending);
  }
  if (ageProblem) {
    deps.activity.noteExpiry(claims.grant.authorizationId, ageProblem.cause);
    throw endedRefresh(ageProblem.description, ageProblem);
  }

  // RFC 6749 §6: only the access token narrows. The refresh token keeps its scope.
  const narrowed = {
    ...live,
    scopes: narrow(
      live.scopes,
      params.optional('scope'),
      kindOf(settings).registersItself ?? live.scopes.includes('openid'),
    ),
  };
  const api = await apiToIssueFor(deps, narrowed, params);
  const keyThumbprint = await keyToBind(settings, proof, {
    parameter: 'refresh_token',
    keyThumbprint: claims.keyThumbprint,
  });
  deps.callRates.admit(live.standing);
  const tokens = await issueUserTokens(deps, settings, claims.grant, narrowed, { api, keyThumbprint });
  tokens.refresh_token = await nextRefreshToken(deps, settings, claims, { api, keyThumbprint });
  if (settings.selfRegistered) await keepRegistration(deps, caller.client.application.id);
  return tokens;
}

/** Revoking every token also retires their keys. The link's random id then shows that the caller held one of them. */
async function refusalOfUnreadable(deps: OAuthDeps, { client }: Caller, token: string): Promise<OAuthError> {
  const hint = unreadableTokenHint(token, 'refresh');
  const named = linkNamedByOrphan(deps.keys, token);
  if (named?.clientRef !== client.ref) return invalidGrant('refresh_token', hint);
  const ending = await endOfLink(deps, named.authorizationId, client.application.id);
  return endedRefresh(`${hint} Or the key that signed it was retired.`, ending ?? { cause: 'revoked', at: null });
}

function narrow(granted: string[], scope: string | undefined, dropsUnknown: boolean): string[] {
  if (scope === undefined) return granted;
  // Clients repeat the scope of their login, with whatever was left out of it.
  const asked = parseScope(scope).filter((name) => !dropsUnknown || isBuiltInScope(name) || granted.includes(name));
  if (asked.length === 0) throw invalidScope('It names no scope of this grant.');
  const extra = asked.find((name) => !granted.includes(name));
  if (extra !== undefined)
    throw invalidScope(`${quote(extra)} is not part of this grant, and a refresh cannot add to it.`);
  return asked;
}
