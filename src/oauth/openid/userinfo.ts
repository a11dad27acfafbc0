import type { OAuthDeps } from '../deps.js';
import { OAuthError } from '../errors.js';
import { profileOf } from '../tokens/profile.js';
import { checkAccessToken, type LiveGrant, releasedClaims } from '../tokens/tokens.js';

export interface Claims {
  sub: string;
  name: string | undefined;
  email: string | undefined;
  email_verified: boolean | undefined;
  postal_code: string | undefined;
}

/** The profile under OpenID Connect's names. */
export async function claimsAbout(deps: OAuthDeps, live: LiveGrant): Promise<Claims> {
  const { user_id, name, email, postal_code } = profileOf(deps, live);
  return {
    sub: user_id,
    name,
    email,
    email_verified: email === undefined ? undefined : live.standing.emailVerified,
    postal_code,
    ...(await releasedClaims(deps, live)),
  };
}

export async function readUserinfo(deps: OAuthDeps, token: string): Promise<Claims> {
  const live = await checkAccessToken(deps, { token, isInQuery: false });
  if (!live.scopes.includes('openid'))
    throw new OAuthError('insufficient_scope', 'The access token does not have the openid scope.');
  return claimsAbout(deps, live);
}
