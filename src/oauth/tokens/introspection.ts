import { isOperatorApi } from '../../apps/client-kinds.js';
import { toSeconds } from '../../platform/clock.js';
import type { Api } from '../../store/oauth/apis.js';
import {
  type ClientRequest,
  identifyClientAndToken,
  requireAuthentication,
  requireNamedClient,
} from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import { scopesFor } from '../resources.js';
import { userIdFor } from '../user-id.js';
import type { TokenClaims, TokenKind } from './format.js';
import { isRefreshable } from './rotation.js';
import { type FoundToken, hasExpired, mayReleaseClaims, noteUse, releasedClaims } from './tokens.js';

interface Holder {
  scope: string;
  client_id: string;
  app_id: string;
  sub?: string;
  aud: string | undefined;
  /** The same for every app, so only the operator's own API gets it. */
  account_id?: string;
}

interface ActiveToken extends Holder {
  active: true;
  token_use: TokenKind;
  token_type: 'bearer' | 'DPoP' | undefined;
  cnf: { jkt: string } | undefined;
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
  request.params.required('token');
  const { claims, live } = caller.token ?? {};
  if (!claims || hasExpired(claims, deps.clock.now())) return INACTIVE;
  const { client, provedSecret } = caller;
  const { kind, grant, keyThumbprint } = claims;
  const [api] = kind === 'client' && grant.apis ? await deps.store.apis.findAll(grant.apis) : (live?.apis ?? []);
  const isTheApi = provedSecret && kind !== 'refresh' && api?.clients.includes(client.id);
  const isOperators = isTheApi || isOperatorApi(client.settings);
  if (grant.clientRef !== client.ref && !isOperators) return INACTIVE;
  const holder = await (kind === 'client'
    ? clientBehind(deps, claims, api)
    : userBehind(deps, { claims, live }, isOperators));
  if (!holder) return INACTIVE;
  return {
    active: true,
    token_use: claims.kind,
    token_type: kind === 'refresh' ? undefined : keyThumbprint ? 'DPoP' : 'bearer',
    cnf: keyThumbprint === undefined ? undefined : { jkt: keyThumbprint },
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
  noteUse(deps, claims, live);
  const { standing, scopes } = live;
  return {
    scope: scopes.join(' '),
    client_id: standing.clientId,
    app_id: standing.applicationId,
    sub: userIdFor(deps, standing),
    // An API that checks its audience then cannot take a refresh token for an access token.
    aud: claims.kind === 'access' ? live.apis[0]?.url : undefined,
    account_id: withAccountId ? standing.accountId : undefined,
    ...(mayReleaseClaims(live) && (await releasedClaims(deps, live))),
  };
}

async function clientBehind(
  deps: OAuthDeps,
  { grant }: TokenClaims,
  api: Api | undefined,
): Promise<Holder | undefined> {
  const client = await deps.store.clients.findByRef(grant.clientRef);
  if (!client || client.application.suspended || (grant.apis && !api)) return undefined;
  const scopes = scopesFor(api, grant.scopes).filter((scope) => client.application.allowedScopes.includes(scope));
  return scopes.length > 0
    ? { scope: scopes.join(' '), client_id: client.id, app_id: client.application.id, aud: api?.url }
    : undefined;
}
