import { createRemoteJWKSet, errors, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { parseUrl, type Settings, withoutSlash } from './options.js';
import { invalidToken, Refusal, unavailable } from './refusal.js';
import type { Caller } from './types.js';

type Claims = Caller['claims'];

const TIMEOUT_MS = 5000;
const TOKEN = /^[!-~]{1,8192}$/;
const JWT = /^eyJ[\w-]*\.[\w-]*\.[\w-]*$/;
const NOT_VALID = 'The access token is not valid for this API. It may have expired or been revoked.';

/** Gives the holder of a live access token for this API, and throws a Refusal for anything else. */
export function tokenReader(settings: Settings): (token: string) => Promise<Caller> {
  const keys = keysOf(settings);
  const audience = withoutSlash(settings.resource);
  return async (token) => {
    const isLocal = JWT.test(token) && !settings.alwaysIntrospect;
    if (!TOKEN.test(token) || !(isLocal || settings.clientId)) throw invalidToken(NOT_VALID);
    const claims = await (isLocal ? verify(settings, keys, token) : introspect(settings, token));
    if (![claims.aud].flat().some((url) => withoutSlash(parseUrl(url)?.href ?? '') === audience))
      throw invalidToken('The access token is not for this API. Ask for one with its URL as the resource.');
    return callerOf(claims);
  };
}

function keysOf({ issuer }: Settings): JWTVerifyGetKey {
  const keys = createRemoteJWKSet(new URL(`${issuer}/.well-known/jwks.json`), { timeoutDuration: TIMEOUT_MS });
  return (header, token) =>
    keys(header, token).catch((error: unknown) => {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) throw error;
      throw unavailable('The login server did not give its keys.');
    });
}

async function verify({ issuer }: Settings, keys: JWTVerifyGetKey, token: string): Promise<Claims> {
  const rules = { issuer, typ: 'at+jwt', algorithms: ['RS256'], requiredClaims: ['exp', 'sub', 'client_id'] };
  try {
    return (await jwtVerify(token, keys, rules)).payload;
  } catch (error) {
    throw error instanceof Refusal ? error : invalidToken(NOT_VALID);
  }
}

async function introspect({ issuer, clientId = '', clientSecret = '' }: Settings, token: string): Promise<Claims> {
  const response = await fetch(`${issuer}/auth/o2/introspect`, {
    method: 'POST',
    body: new URLSearchParams({ token, client_id: clientId, client_secret: clientSecret }),
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => {
    throw unavailable('The login server did not answer.');
  });
  const claims: Claims = Object(await response.json().catch(() => undefined));
  if (claims.error === 'invalid_client')
    throw unavailable("The login server refused the API's own clientId and clientSecret.");
  if (!response.ok || typeof claims.active !== 'boolean')
    throw unavailable(`The login server gave no verdict (status ${response.status}).`);
  if (!claims.active || (claims.token_use !== 'access' && claims.token_use !== 'client')) throw invalidToken(NOT_VALID);
  return claims;
}

function callerOf(claims: Claims): Caller {
  const { sub, account_id, client_id, scope, exp } = claims;
  return {
    // RFC 9068 §2.2: with no user, the subject is the client.
    userId: typeof sub === 'string' && sub !== client_id ? sub : undefined,
    accountId: typeof account_id === 'string' ? account_id : undefined,
    clientId: String(client_id),
    scopes: typeof scope === 'string' ? scope.split(' ').filter(Boolean) : [],
    expiresAt: new Date(Number(exp) * 1000),
    claims,
  };
}
