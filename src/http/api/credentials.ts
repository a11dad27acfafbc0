import type { ClientRequest, Credentials } from '../../oauth/clients/authentication.js';
import { invalidClient, invalidParameter, missingParameter } from '../../oauth/errors.js';
import type { SentProof } from '../../oauth/tokens/dpop.js';
import type { PresentedToken } from '../../oauth/tokens/tokens.js';
import { traceOf } from '../requests/app-failures.js';
import type { HttpDeps } from '../requests/deps.js';
import type { Incoming } from '../requests/incoming.js';
import { bearerTokenOf, bodyParams, queryParams } from '../requests/params.js';

export function clientRequestOf(deps: HttpDeps, request: Incoming): ClientRequest {
  return {
    params: bodyParams(request),
    basic: readBasic(request.headers.authorization),
    proof: request.headers.dpop === undefined ? undefined : proofOf(deps, request),
    address: () => request.ip,
    trace: () => traceOf(request),
  };
}

function proofOf({ issuer }: HttpDeps, { headers, method, routeOptions }: Incoming): SentProof {
  return { text: String(headers.dpop ?? ''), method, url: issuer + routeOptions.url };
}

/** RFC 9449 §7.1. Undefined under any other scheme. */
export function boundTokenOf(deps: HttpDeps, request: Incoming): PresentedToken | undefined {
  const { authorization = '' } = request.headers;
  if (!/^dpop\s/i.test(authorization)) return undefined;
  return { token: authorization.slice('dpop'.length).trim(), isInQuery: false, proof: proofOf(deps, request) };
}

/** RFC 6749 §2.3.1 has both halves form-encoded first. Many clients skip that, so both readings are tried. */
function readBasic(header: string | undefined): Credentials[] {
  if (header === undefined || !/^basic\b/i.test(header)) return [];
  const pair = Buffer.from(header.slice('basic'.length).trim(), 'base64').toString();
  const colon = pair.indexOf(':');
  if (colon < 0) throw invalidClient('The Basic header must hold client_id:client_secret, in base64.');

  const raw = { id: pair.slice(0, colon), secret: pair.slice(colon + 1) || undefined };
  if (!/[%+]/.test(pair)) return [raw];
  try {
    return [{ id: formDecode(raw.id), secret: raw.secret && formDecode(raw.secret) }, raw];
  } catch {
    return [raw];
  }
}

function formDecode(text: string): string {
  return decodeURIComponent(text.replaceAll('+', ' '));
}

/** The access token, from any of the three places where LWA takes it. */
export function accessTokenOf(deps: HttpDeps, request: Incoming): PresentedToken {
  const bound = boundTokenOf(deps, request);
  if (bound) return bound;
  const inQuery = queryParams(request).optional('access_token');
  const [token, ...others] = [
    bearerTokenOf(request),
    request.headers['x-amz-access-token']?.toString(),
    inQuery,
  ].filter(Boolean);
  if (!token)
    throw missingParameter('access_token', 'Send it as a Bearer header, as x-amz-access-token or in the query.');
  if (others.some((other) => other !== token))
    throw invalidParameter('access_token', 'Two different tokens were sent.');
  return { token, isInQuery: inQuery !== undefined };
}
