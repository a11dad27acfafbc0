import type { FastifyInstance } from 'fastify';
import { pushRequest } from '../../oauth/authorize/pushed.js';
import { createCodePair } from '../../oauth/device/code-pair.js';
import { answerTokenRequest } from '../../oauth/grants/token-request.js';
import { introspect } from '../../oauth/tokens/introspection.js';
import { logOut } from '../../oauth/tokens/logout.js';
import { revokeToken } from '../../oauth/tokens/revocation.js';
import type { HttpDeps } from '../requests/deps.js';
import { bodyParams } from '../requests/params.js';
import { clientRequestOf } from './credentials.js';
import { addEndpoint, type BusyEndpoint } from './endpoint.js';

export function tokenEndpoints(deps: HttpDeps): BusyEndpoint[] {
  return [
    {
      method: 'POST',
      path: '/auth/o2/token',
      cors: true,
      answer: (request) => answerTokenRequest(deps, clientRequestOf(deps, request)),
    },
    {
      method: 'POST',
      path: '/auth/o2/introspect',
      cors: false,
      answer: (request) => introspect(deps, clientRequestOf(deps, request)),
    },
  ];
}

/** The other routes that lead to tokens, or end them. */
export function addTokenRoutes(app: FastifyInstance, deps: HttpDeps): void {
  addEndpoint(app, {
    method: 'POST',
    path: '/auth/o2/create/codepair',
    cors: true,
    answer: (request) => createCodePair(deps, clientRequestOf(deps, request)),
  });
  addEndpoint(app, {
    method: 'POST',
    path: '/auth/o2/par',
    cors: true,
    async answer(request, reply) {
      const pushed = await pushRequest(deps, clientRequestOf(deps, request));
      reply.code(201);
      return pushed;
    },
  });
  addEndpoint(app, {
    method: 'POST',
    path: '/auth/o2/revoke',
    cors: true,
    answer: (request) => revokeToken(deps, clientRequestOf(deps, request)).then(() => ({})),
  });
  addEndpoint(app, {
    method: 'POST',
    path: '/auth/relyingPartyLogout',
    cors: true,
    answer: (request) => logOut(deps, bodyParams(request)).then(() => ({})),
  });
}
