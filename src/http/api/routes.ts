import type { FastifyInstance } from 'fastify';
import { publicKeySet } from '../../oauth/signing-keys.js';
import type { HttpDeps } from '../deps.js';
import { addEndpoint } from './endpoint.js';
import { addProfileRoutes } from './profile.js';
import { addTokenRoutes } from './token.js';

/** Everything that programs call. */
export function addApiRoutes(app: FastifyInstance, deps: HttpDeps): void {
  addEndpoint(app, { method: 'GET', path: '/healthz', cors: false, answer: async () => ({ status: 'ok' }) });
  addEndpoint(app, { method: 'GET', path: '/.well-known/jwks.json', cors: true, answer: () => publicKeySet(deps) });
  addTokenRoutes(app, deps);
  addProfileRoutes(app, deps);
}
