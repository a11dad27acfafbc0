import type { FastifyReply } from 'fastify';
import { errorUriOf, type OAuthError } from '../../oauth/errors.js';
import type { HttpDeps } from './deps.js';
import { refusalFor } from './failures.js';
import type { Incoming } from './incoming.js';

export const uncachedHeaders: Record<string, string> = {
  'cache-control': 'no-store',
  pragma: 'no-cache',
  'x-content-type-options': 'nosniff',
};

/** Any origin may call: these routes take no cookie, so a page gets only what its own token or code is good for. */
export const corsHeaders: Record<string, string> = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': 'x-amzn-RequestId, WWW-Authenticate, Retry-After',
};

export const preflightHeaders: Record<string, string> = {
  'access-control-allow-headers': 'authorization, content-type, dpop, mcp-protocol-version, x-amz-access-token',
  'access-control-max-age': '7200',
};

export function errorBody(issuer: string, error: OAuthError, requestId: string): Record<string, string> {
  return {
    error: error.code,
    error_description: error.message,
    error_uri: errorUriOf(issuer, error.code),
    request_id: requestId,
  };
}

export interface ApiAnswer {
  status: number;
  headers: Record<string, string>;
  body: unknown;
}

export function errorAnswerOf(deps: HttpDeps, request: Incoming, thrown: unknown, ownChallenge?: string): ApiAnswer {
  const error = refusalFor(deps, request, thrown);
  const challenge = challengeOf(request, error, ownChallenge);
  const headers = {
    ...(error.retryAfterSeconds !== undefined && { 'retry-after': String(error.retryAfterSeconds) }),
    ...(challenge && { 'www-authenticate': challenge }),
  };
  return { status: error.status, headers, body: errorBody(deps.issuer, error, request.id) };
}

function challengeOf({ headers }: Incoming, { code, status }: OAuthError, own: string | undefined): string | undefined {
  // RFC 6749 §5.2. Sent to a client that did not use Basic, it would make a browser ask for a password.
  if (code === 'invalid_client' && /^basic\b/i.test(headers.authorization ?? ''))
    return 'Basic realm="token", charset="UTF-8"';
  if (own !== undefined) return own;
  if (code === 'insufficient_scope') return 'Bearer error="insufficient_scope"';
  return code === 'invalid_dpop_proof' && status === 401 ? 'DPoP error="invalid_dpop_proof"' : undefined;
}

export function sendApiError(deps: HttpDeps, request: Incoming, reply: FastifyReply, thrown: unknown): FastifyReply {
  const { status, headers, body } = errorAnswerOf(
    deps,
    request,
    thrown,
    reply.getHeader('www-authenticate')?.toString(),
  );
  return reply
    .code(status)
    .headers({ ...uncachedHeaders, 'x-amzn-RequestId': request.id, ...headers })
    .send(body);
}
