// RFC 9068 access tokens, for an API that checks them with the key set alone.
import { SECOND, toSeconds } from '../../platform/clock.js';
import { randomId } from '../../platform/random.js';
import type { Api } from '../../store/oauth/apis.js';
import { splitScope } from '../../store/tables.js';
import type { OAuthDeps } from '../deps.js';
import { signJwt, verifiedClaims } from '../openid/signing-keys.js';
import type { TokenClaims } from './format.js';

const TYPE = 'at+jwt';
/** Ties it to what Foyer's own endpoints look at. The token key's id is there so that retiring that key ends it too. */
const GRANT = 'foyer_grant';

/** `about` says who holds it, and for whom. */
export function encodeJwt(
  deps: OAuthDeps,
  { kind, grant, generation, issuedAt, expiresAt = 0, keyThumbprint }: TokenClaims,
  api: Api,
  about: object,
): Promise<string> {
  const claims = Object.assign({}, about, {
    iss: deps.issuer,
    aud: api.url,
    iat: toSeconds(issuedAt),
    exp: toSeconds(expiresAt),
    jti: randomId(),
    scope: grant.scopes.join(' '),
    cnf: keyThumbprint && { jkt: keyThumbprint },
    [GRANT]: [
      kind,
      deps.keys.currentTokenKey().id,
      grant.id,
      grant.authorizationId,
      grant.clientRef,
      api.id,
      generation,
    ].join('.'),
  });
  return signJwt(deps, claims, TYPE);
}

/** The claims of one that we signed, whether or not it still holds. */
export async function decodeJwt(deps: OAuthDeps, token: string): Promise<TokenClaims | undefined> {
  const claims = await verifiedClaims(deps, token, TYPE);
  if (claims?.iss !== deps.issuer) return undefined;
  const [kind, keyId, id = '', authorizationId = '', clientRef = '', api = '', generation = 0] = String(
    claims[GRANT],
  ).split('.');
  if (!deps.keys.tokenKey(Number(keyId))) return undefined;
  return {
    kind: kind === 'client' ? 'client' : 'access',
    // No check of an access token reads when or how the user signed in.
    grant: {
      id,
      authorizationId,
      clientRef,
      scopes: splitScope(String(claims.scope)),
      apis: [api],
      signedInAt: 0,
      method: 'password',
    },
    generation: Number(generation),
    issuedAt: Number(claims.iat) * SECOND,
    expiresAt: Number(claims.exp) * SECOND,
    keyThumbprint: Object(claims.cnf).jkt,
  };
}
