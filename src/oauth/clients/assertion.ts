// private_key_jwt: RFC 7523 §2.2 and §3, and OpenID Connect Core §9. It is loaded at the first request that uses it.

import {
  createLocalJWKSet,
  decodeJwt,
  decodeProtectedHeader,
  errors,
  type JSONWebKeySet,
  type JWTPayload,
  jwtVerify,
} from 'jose';
import { publicKeysOf } from '../../apps/client-kinds.js';
import { mayBeClientId } from '../../apps/clients.js';
import { isDocumentId } from '../../apps/self-registration.js';
import { HOUR, MINUTE, SECOND, toSeconds } from '../../platform/clock.js';
import type { CallingClient } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';
import { invalidClient, invalidParameter } from '../errors.js';
import type { Params } from '../params.js';
import { refreshDocumentForCall } from '../registration/entry.js';
import { assertionAlgorithms } from './algorithms.js';
import { publishedKeys } from './published-keys.js';

const ASSERTION_TYPE = 'urn:ietf:params:oauth:client-assertion-type:jwt-bearer';
const CLOCK_SLACK = MINUTE;
/** Each is remembered until it expires. */
const LONGEST_LIFE = HOUR + 5 * MINUTE;

export async function clientBehindAssertion(
  deps: OAuthDeps,
  params: Params,
  hasBasic: boolean,
  address: () => string,
): Promise<CallingClient> {
  if (hasBasic || params.optional('client_secret') !== undefined)
    throw invalidParameter('client_assertion', 'Send it or a secret, not both.');
  if (params.required('client_assertion_type') !== ASSERTION_TYPE)
    throw invalidClient(`The client_assertion_type must be ${ASSERTION_TYPE}.`);
  const assertion = params.required('client_assertion');
  const { id, keyId } = claimedIn(assertion);
  if ((params.optional('client_id') ?? id) !== id)
    throw invalidClient('The client_id is not the sub of the client_assertion.');
  if (isDocumentId(deps, id)) await refreshDocumentForCall(deps, id, address());
  const client = mayBeClientId(id) ? await deps.store.clients.findCaller(id) : undefined;
  const { jwks, jwksUrl } = client ? publicKeysOf(client.settings) : {};
  const keySet = jwksUrl ? await publishedKeys(deps, jwksUrl, keyId) : jwks && JSON.parse(jwks);
  if (!client || !keySet) throw invalidClient('The sub of the client_assertion is no client with jwks or a jwksUrl.');

  const { aud, exp = 0, jti } = await verified(deps, assertion, id, keySet);
  // An assertion that also names another server could be replayed here by that server.
  if (![aud].flat().every((audience) => isOurs(deps, audience)) || aud?.length === 0)
    throw invalidClient(`The aud of the client_assertion must be ${deps.issuer}, and nothing else.`);
  if (exp * SECOND > deps.clock.now() + LONGEST_LIFE)
    throw invalidClient('The exp of the client_assertion may be an hour ahead at most.');
  const mark = deps.keys.lookupHash(`assertion ${client.ref}`, JSON.stringify(jti));
  if (!(await deps.store.spentMarks.spend(mark, Math.ceil(exp) * SECOND + CLOCK_SLACK)))
    throw invalidClient('This client_assertion was already used. Sign one with a new jti for each request.');
  return client;
}

function claimedIn(assertion: string): { id: string; keyId: string | undefined } {
  try {
    const { sub } = decodeJwt(assertion);
    if (typeof sub === 'string') return { id: sub, keyId: decodeProtectedHeader(assertion).kid };
  } catch {
    // Refused below, like a JWT that names nobody.
  }
  throw invalidClient('The client_assertion must be a signed JWT, with the client id as its sub.');
}

/** Clients name the issuer, the token endpoint, or the endpoint that they are calling. */
function isOurs({ issuer }: OAuthDeps, audience: unknown): boolean {
  return (
    typeof audience === 'string' &&
    audience.startsWith(issuer) &&
    /^(\/|\/auth\/o2\/[a-z/]+)?$/i.test(audience.slice(issuer.length))
  );
}

async function verified(deps: OAuthDeps, assertion: string, id: string, keySet: JSONWebKeySet): Promise<JWTPayload> {
  const options = {
    algorithms: assertionAlgorithms,
    issuer: id,
    requiredClaims: ['aud', 'exp', 'jti'],
    currentDate: new Date(deps.clock.now()),
    clockTolerance: toSeconds(CLOCK_SLACK),
  };
  // One at a time, since neither the assertion nor the keys need have an id.
  for (const key of keySet.keys) {
    try {
      return (await jwtVerify(assertion, createLocalJWKSet({ keys: [key] }), options)).payload;
    } catch (error) {
      if (error instanceof errors.JWTExpired) throw invalidClient('The client_assertion has expired. Check the clock.');
      if (error instanceof errors.JWTClaimValidationFailed)
        throw invalidClient(`The ${error.claim} of the client_assertion is missing or wrong.`);
    }
  }
  throw invalidClient(
    `No key of this client has signed the client_assertion. Check its kid, and use one of: ${assertionAlgorithms.join(', ')}.`,
  );
}
