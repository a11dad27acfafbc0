import { toSeconds } from '../../platform/clock.js';
import type { OAuthDeps } from '../deps.js';
import { OAuthError } from '../errors.js';
import { fieldsOf, isProfileScope, type ProfileField } from '../scopes.js';
import { userIdFor } from '../user-id.js';
import { checkAccessToken, type LiveGrant, mayReleaseClaims, type PresentedToken, releasedClaims } from './tokens.js';

/** A field outside the token's scope, or one that the user never gave, is undefined. */
export interface ProfileAnswer {
  user_id: string;
  name: string | undefined;
  email: string | undefined;
  postal_code: string | undefined;
}

export interface TokenInfo {
  iss: string;
  user_id: string;
  aud: string;
  app_id: string;
  /** Seconds left, unlike the `exp` of a JWT. */
  exp: number;
  iat: number;
}

export async function readProfile(deps: OAuthDeps, token: PresentedToken): Promise<ProfileAnswer> {
  const live = await checkAccessToken(deps, token);
  if (!live.scopes.some(isProfileScope)) {
    throw new OAuthError(
      'insufficient_scope',
      'The access token has no profile scope. Ask for profile or profile:user_id.',
    );
  }
  deps.callRates.admit(live.standing);
  const profile = profileOf(deps, live);
  return mayReleaseClaims(live) ? { ...profile, ...(await releasedClaims(deps, live)) } : profile;
}

export function profileOf(deps: OAuthDeps, { standing, scopes }: LiveGrant): ProfileAnswer {
  const mayRead = (field: ProfileField): boolean => scopes.some((scope) => fieldsOf(scope).includes(field));
  const { name, email, postalCode } = standing.profile;
  return {
    user_id: userIdFor(deps, standing),
    name: mayRead('name') ? (name ?? undefined) : undefined,
    email: mayRead('email') ? (email ?? undefined) : undefined,
    postal_code: mayRead('postalCode') ? (postalCode ?? undefined) : undefined,
  };
}

export async function readTokenInfo(deps: OAuthDeps, token: PresentedToken): Promise<TokenInfo> {
  const { standing, issuedAt, expiresAt } = await checkAccessToken(deps, token);
  return {
    iss: deps.issuer,
    user_id: userIdFor(deps, standing),
    aud: standing.clientId,
    app_id: standing.applicationId,
    exp: Math.max(1, toSeconds(expiresAt - deps.clock.now())),
    iat: toSeconds(issuedAt),
  };
}
