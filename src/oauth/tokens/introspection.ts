import { isOperatorApi } from '../../apps/client-kinds.js';
import { toSeconds } from '../../platform/clock.js';
import {
  type ClientRequest,
  identifyClientAndToken,
  requireAuthentication,
  requireNamedClient,
} from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import { userIdFor } from '../user-id.js';
import type { TokenClaims, TokenKind } from './format.js';
import { isRefreshable } from './rotation.js';
import { type FoundToken, hasExpired, mayReleaseClaims, releasedClaims } from './tokens.js';

interface Holder {
  scope: string;
  client_id: string;
  app_id: string;
  sub?: string;
  /** The same for every app, so only the operator's own API gets it. */
  account_id?: string;
}

interface ActiveToken extends Holder {
  active: true;
  token_use: TokenKind;
  token_type: 'bearer' | undefined;
  iss: string;
  iat: number;
  exp: number | undefined;
}

export type Introspection = ActiveToken | { active: false };

/** RFC 7662 §2.2: a token that the caller may not ask about looks the same as one that never existed. */
const INACTIVE: Introspection = { active: false };

export async function introspect(deps: OAuthDeps, request: ClientRequest): Promise<Introspection> {
  requireNamedClient(request);
  const caller = await identifyClientAndToken(deps, request, 'token');
  requireAuthentication(caller);
  const { settings, ref } = caller.client;
  const seesAll = isOperatorApi(settings);

  request.params.required('token');
  const { claims, live } = caller.token ?? {};
  if (!claims || hasExpired(claims, deps.clock.now()) || (claims.grant.clientRef !== ref && !seesAll)) return INACTIVE;
  const holder = await (claims.kind === 'client'
    ? clientBehind(deps, claims)
    : userBehind(deps, { claims, live }, seesAll));
  if (!holder) return INACTIVE;
  return {
    active: true,
    token_use: claims.kind,
    token_type: claims.kind === 'refresh' ? undefined : 'bearer',
    ...holder,
    iss: deps.issuer,
    iat: toSeconds(claims.issuedAt),
    exp: claims.expiresAt && toSeconds(claims.expiresAt),
  };
}

async function userBehind(
  deps: OAuthDeps,
  { claims, live }: FoundToken,
  withAccountId: boolean,
): Promise<Holder | undefined> {
  if (!live) return undefined;
  if (claims.kind === 'refresh' && !(await isRefreshable(deps, live.standing.clientSettings(), claims)))
    return undefined;
  const { standing, scopes } = live;
  return {
    scope: scopes.join(' '),
    client_id: standing.clientId,
    app_id: standing.applicationId,
    sub: userIdFor(deps, standing),
    account_id: withAccountId ? standing.accountId : undefined,
    ...(mayReleaseClaims(live) && (await releasedClaims(deps, live))),
  };
}

async function clientBehind(deps: OAuthDeps, { grant }: TokenClaims): Promise<Holder | undefined> {
  const client = await deps.store.clients.findByRef(grant.clientRef);
  if (!client || client.application.suspended) return undefined;
  const scopes = grant.scopes.filter((scope) => client.application.allowedScopes.includes(scope));
  return scopes.length > 0
    ? { scope: scopes.join(' '), client_id: client.id, app_id: client.application.id }
    : undefined;
}
