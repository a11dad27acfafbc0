import type { FastifyReply, FastifyRequest } from 'fastify';
import type { HttpDeps } from './deps.js';

/** Names the route, never the URL: a query, or even a mistyped path, can hold a token. */
export function logRequest(deps: HttpDeps, request: FastifyRequest, reply: FastifyReply): void {
  const route = request.routeOptions.url ?? '(unknown)';
  deps.observeRequest?.({ route, status: reply.statusCode, error: request.failure, ms: reply.elapsedTime });
  deps.log[route === '/healthz' || route === '/readyz' ? 'debug' : 'info'](
    {
      requestId: request.id,
      method: request.method,
      route,
      status: reply.statusCode,
      error: request.failure,
      ms: Math.round(reply.elapsedTime),
    },
    'request',
  );
}
