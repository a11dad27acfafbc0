import { makeUsername } from '../../accounts/usernames.js';
import type { OAuthDeps } from '../deps.js';
import { OAuthError } from '../errors.js';
import { profileOf } from '../tokens/profile.js';
import {
  checkAccessToken,
  type LiveGrant,
  mayReleaseClaims,
  type PresentedToken,
  releasedClaims,
} from '../tokens/tokens.js';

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
    ...(live.scopes.includes('profile') && (await extraClaimsAbout(deps, live))),
    ...(mayReleaseClaims(live) && (await releasedClaims(deps, live))),
  };
}

/** The part of `profile` that LWA does not have. It has a read of its own, so that other token checks carry none of it. */
async function extraClaimsAbout(deps: OAuthDeps, { standing }: LiveGrant): Promise<Record<string, string | undefined>> {
  const user = await deps.store.users.find(standing.userId);
  const username = user?.username ?? (await makeUsername(deps, standing.userId));
  const { givenName, familyName, picture } = user?.extraProfile ?? {};
  return { preferred_username: username, nickname: username, given_name: givenName, family_name: familyName, picture };
}

export async function readUserinfo(deps: OAuthDeps, token: PresentedToken): Promise<Claims> {
  const live = await checkAccessToken(deps, token);
  if (!live.scopes.includes('openid'))
    throw new OAuthError('insufficient_scope', 'The access token does not have the openid scope.');
  deps.callRates.admit(live.standing);
  return claimsAbout(deps, live);
}
