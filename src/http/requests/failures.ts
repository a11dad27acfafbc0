import { faultOf, OAuthError } from '../../oauth/errors.js';
import type { HttpDeps } from './deps.js';
import type { Incoming } from './incoming.js';

export const MAX_BODY_BYTES: number = 64 * 1024;

declare module 'fastify' {
  interface FastifyRequest {
    failure: Incoming['failure'];
  }
  interface FastifyContextConfig {
    /** LWA's profile and tokeninfo endpoints spell a fault their own way. */
    faultCode?: 'ServerError';
  }
}

/** Turns anything thrown during a request into what the caller may be told. A fault of ours is logged. */
export function refusalFor(deps: HttpDeps, request: Incoming, error: unknown): OAuthError {
  const refusal = error instanceof OAuthError ? error : (malformedRequest(error) ?? loggedFault(deps, request, error));
  request.failure = refusal.code;
  return refusal;
}

/** Fastify's messages can quote the request, so they are neither passed on nor logged. */
function malformedRequest(error: unknown): OAuthError | undefined {
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status === 413) {
    return new OAuthError('invalid_request', `The request body is over the limit of ${MAX_BODY_BYTES} bytes.`, {
      status,
    });
  }
  if (status < 400 || status >= 500) return undefined;
  return new OAuthError('invalid_request', 'The request is malformed. Check its URL, Content-Type and Content-Length.');
}

function loggedFault(deps: HttpDeps, request: Incoming, error: unknown): OAuthError {
  // Only the stack: a driver's error can carry a query's values in its other fields.
  deps.log.error(
    { requestId: request.id, stack: error instanceof Error ? error.stack : String(error) },
    'request failed',
  );
  return faultOf(error, request.routeOptions.config?.faultCode);
}
