import type { FastifyReply, FastifyRequest } from 'fastify';
import { errorUriOf, type OAuthError } from '../../oauth/errors.js';
import type { HttpDeps } from './deps.js';
import { refusalFor } from './failures.js';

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

export function sendApiError(
  deps: HttpDeps,
  request: FastifyRequest,
  reply: FastifyReply,
  thrown: unknown,
): FastifyReply {
  const error = refusalFor(deps, request, thrown);
  reply.code(error.status).headers(uncachedHeaders).header('x-amzn-RequestId', request.id);
  if (error.retryAfterSeconds !== undefined) reply.header('retry-after', error.retryAfterSeconds);
  if (error.code === 'insufficient_scope' && !reply.hasHeader('www-authenticate'))
    reply.header('www-authenticate', 'Bearer error="insufficient_scope"');
  if (error.code === 'invalid_dpop_proof' && error.status === 401 && !reply.hasHeader('www-authenticate'))
    reply.header('www-authenticate', 'DPoP error="invalid_dpop_proof"');
  // RFC 6749 §5.2. Sent to a client that did not use Basic, it would make a browser ask for a password.
  if (error.code === 'invalid_client' && /^basic\b/i.test(request.headers.authorization ?? '')) {
    reply.header('www-authenticate', 'Basic realm="token", charset="UTF-8"');
  }
  return reply.send(errorBody(deps.issuer, error, request.id));
}
