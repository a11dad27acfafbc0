import type { FastifyReply } from 'fastify';
import type { HttpDeps } from './deps.js';
import type { Incoming } from './incoming.js';

/** Names the route, never the URL: a query, or even a mistyped path, can hold a token. */
export function logRequest(
  deps: HttpDeps,
  request: Incoming,
  { statusCode: status, elapsedTime: ms }: Pick<FastifyReply, 'statusCode' | 'elapsedTime'>,
): void {
  const route = request.routeOptions.url ?? '(unknown)';
  deps.observeRequest?.({ route, status, error: request.failure, ms });
  deps.log[route === '/healthz' || route === '/readyz' ? 'debug' : 'info'](
    {
      requestId: request.id,
      method: request.method,
      route,
      status,
      error: request.failure,
      ms: Math.round(ms),
    },
    'request',
  );
}
