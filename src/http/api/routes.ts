import type { FastifyInstance } from 'fastify';
import type { HttpDeps } from '../deps.js';
import { addEndpoint } from './endpoint.js';
import { addOpenIdRoutes } from './openid.js';
import { addProfileRoutes } from './profile.js';
import { addTokenRoutes } from './token.js';

/** Everything that programs call. */
export function addApiRoutes(app: FastifyInstance, deps: HttpDeps): void {
  addEndpoint(app, { method: 'GET', path: '/healthz', cors: false, answer: async () => ({ status: 'ok' }) });
  addEndpoint(app, {
    method: 'GET',
    path: '/readyz',
    cors: false,
    answer: () => deps.store.installation.keys().then(() => ({ status: 'ready' })),
  });
  addOpenIdRoutes(app, deps);
  addTokenRoutes(app, deps);
  addProfileRoutes(app, deps);
  deps.testKit?.addEndpoints?.(app, deps);
}
