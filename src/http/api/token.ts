import type { FastifyInstance } from 'fastify';
import { answerTokenRequest } from '../../oauth/token-request.js';
import type { HttpDeps } from '../deps.js';
import { clientRequestOf } from './credentials.js';
import { addEndpoint } from './endpoint.js';

export function addTokenRoutes(app: FastifyInstance, deps: HttpDeps): void {
  addEndpoint(app, {
    method: 'POST',
    path: '/auth/o2/token',
    cors: true,
    answer: (request) => answerTokenRequest(deps, clientRequestOf(request)),
  });
}
