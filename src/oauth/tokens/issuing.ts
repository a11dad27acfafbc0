import { tokenRulesOf } from '../../apps/token-rules.js';
import { MINUTE, SECOND, toSeconds } from '../../platform/clock.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import type { Api } from '../../store/oauth/apis.js';
import type { Grant } from '../../store/oauth/grants.js';
import type { OAuthDeps } from '../deps.js';
import { quote } from '../errors.js';
import { issueIdToken, signInClaimsOf } from '../openid/id-token.js';
import type { Params } from '../params.js';
import { chosenApi, invalidTarget, scopesFor } from '../resources.js';
import { userIdFor } from '../user-id.js';
import { encodeToken, FIRST_OF_LOGIN, type TokenClaims } from './format.js';
import { encodeJwt } from './jwt-format.js';
import { type LiveGrant, releasedClaims } from './tokens.js';

/** A gateway cannot see a removal, so this is how long one can go unnoticed there. */
const USUAL_JWT_LIFE = 10 * MINUTE;

/** The token endpoint's answer (RFC 6749 §5.1). */
export interface TokenSet {
  access_token: string;
  token_type: 'bearer' | 'DPoP';
  expires_in: number;
  refresh_token?: string;
  id_token?: string;
  scope: string;
}

/** Where an access token can be used, and by whom. */
export interface Aim {
  api?: Api;
  keyThumbprint?: string;
  /** Set for the token that a login ends in, as opposed to one from a refresh. */
  isFirst?: boolean;
}

/** Call it before anything is spent, so that a wrong `resource` loses nothing. */
export async function apiToIssueFor(
  deps: OAuthDeps,
  { apis, scopes }: Pick<LiveGrant, 'apis' | 'scopes'>,
  params: Params,
): Promise<Api | undefined> {
  const api = await chosenApi(deps, apis, params);
  if (api && scopesFor(api, scopes).length === 0)
    throw invalidTarget(`None of these scopes belongs to ${quote(api.url)}.`);
  return api;
}

/** An access token for what still stands of a grant, and an ID token if that includes `openid`. */
export async function issueUserTokens(
  deps: OAuthDeps,
  settings: ClientSettings,
  grant: Grant,
  live: LiveGrant,
  aim: Aim & { nonce?: string },
): Promise<TokenSet> {
  const tokens = await issueAccessToken(deps, settings, grant, live, aim);
  if (live.scopes.includes('openid'))
    tokens.id_token = await issueIdToken(deps, settings, grant, live, { nonce: aim.nonce });
  return tokens;
}

export async function issueAccessToken(
  deps: OAuthDeps,
  settings: ClientSettings,
  grant: Grant,
  live: LiveGrant,
  aim: Aim,
): Promise<TokenSet> {
  const claims = accessClaimsOf(deps, settings, 'access', { ...grant, scopes: live.scopes }, aim);
  deps.activity.lastUse.note(grant.authorizationId, live.standing.usedDay);
  if (aim.isFirst) deps.activity.funnel.count(live.standing.applicationId, grant.clientRef, 'exchanged');
  const { api } = aim;
  const text =
    api?.tokenFormat === 'jwt'
      ? await encodeJwt(
          deps,
          claims,
          api,
          await jwtClaimsAbout(deps, grant, { ...live, scopes: claims.grant.scopes }, api),
        )
      : encodeToken(deps.keys, claims, tokenRulesOf(deps, settings).style);
  return answerWith(text, claims);
}

export async function issueClientToken(
  deps: OAuthDeps,
  { id, settings }: { id: string; settings: ClientSettings },
  grant: Grant,
  aim: Aim,
): Promise<TokenSet> {
  const claims = accessClaimsOf(deps, settings, 'client', grant, aim);
  // RFC 9068 §2.2: with no user, the subject is the client.
  const text =
    aim.api?.tokenFormat === 'jwt'
      ? await encodeJwt(deps, claims, aim.api, { sub: id, client_id: id })
      : encodeToken(deps.keys, claims, tokenRulesOf(deps, settings).style);
  return answerWith(text, claims);
}

function accessClaimsOf(
  deps: OAuthDeps,
  settings: ClientSettings,
  kind: 'access' | 'client',
  grant: Grant,
  { api, keyThumbprint, isFirst }: Aim,
): TokenClaims {
  const issuedAt = deps.clock.now();
  const aimed = api ? { ...grant, scopes: scopesFor(api, grant.scopes), apis: [api.id] } : grant;
  return {
    kind,
    grant: aimed,
    generation: isFirst ? FIRST_OF_LOGIN : 0,
    issuedAt,
    expiresAt: issuedAt + lifeFor(deps, settings, api),
    keyThumbprint,
  };
}

/** An API's life takes the place of the usual hour. A client's own setting can shorten it, but not lengthen it. */
function lifeFor(deps: OAuthDeps, settings: ClientSettings, api: Api | undefined): number {
  const apisLife = api?.accessTokenLife ?? (api?.tokenFormat === 'jwt' ? USUAL_JWT_LIFE / SECOND : undefined);
  const accessTokenLife = apisLife && Math.min(apisLife, settings.accessTokenLife ?? apisLife);
  return tokenRulesOf(deps, accessTokenLife ? { ...settings, accessTokenLife } : settings).accessTokenLife;
}

async function jwtClaimsAbout(deps: OAuthDeps, grant: Grant, live: LiveGrant, api: Api): Promise<object> {
  const { standing } = live;
  return Object.assign(await releasedClaims(deps, live), {
    sub: userIdFor(deps, standing),
    client_id: standing.clientId,
    // The app can read it, and could match its users with another company's by this.
    account_id: api.revealAccountId ? standing.accountId : undefined,
    ...signInClaimsOf(grant),
  });
}

function answerWith(text: string, { grant, issuedAt, expiresAt = issuedAt, keyThumbprint }: TokenClaims): TokenSet {
  return {
    access_token: text,
    token_type: keyThumbprint ? 'DPoP' : 'bearer',
    expires_in: toSeconds(expiresAt - issuedAt),
    scope: grant.scopes.join(' '),
  };
}
