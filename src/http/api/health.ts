import type { FastifyInstance } from 'fastify';
import { checkDatabaseIsReady } from '../../operator/installation/open.js';
import type { HttpDeps } from '../requests/deps.js';
import { addEndpoint } from './endpoint.js';

export function addHealthRoutes(app: FastifyInstance, deps: HttpDeps): void {
  addEndpoint(app, { method: 'GET', path: '/healthz', cors: false, answer: async () => ({ status: 'ok' }) });
  addEndpoint(app, {
    method: 'GET',
    path: '/readyz',
    cors: false,
    answer: () => checkDatabaseIsReady(deps).then(() => ({ status: 'ready' })),
  });
}
