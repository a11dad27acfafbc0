import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { OAuthError } from '../../oauth/errors.js';
import type { HttpDeps } from '../requests/deps.js';
import { bearerTokenOf, jsonObjectOf } from '../requests/params.js';
import { addEndpoint } from './endpoint.js';

const rules = (): Promise<typeof import('../../oauth/registration/requests.js')> =>
  import('../../oauth/registration/requests.js');

/** RFC 7591 and RFC 7592. Unless they are switched on, the routes do not exist. */
export function addRegistrationRoutes(app: FastifyInstance, deps: HttpDeps): void {
  if (deps.selfRegistration.allowed !== 'open') return;
  addEndpoint(app, {
    method: 'POST',
    path: '/auth/o2/register',
    cors: true,
    async answer(request, reply) {
      const registered = await (await rules()).register(deps, metadataIn(request), request.ip);
      reply.code(201);
      return registered;
    },
  });
  addEndpoint(app, {
    method: ['GET', 'PUT', 'DELETE'],
    path: '/auth/o2/register/:clientId',
    cors: true,
    answer: (request, reply) => manage(deps, request, reply),
  });
}

async function manage(deps: HttpDeps, request: FastifyRequest, reply: FastifyReply): Promise<object | undefined> {
  const { findRegistered, describe, change, unregister } = await rules();
  const { clientId } = request.params as { clientId: string };
  const registered = await findRegistered(deps, clientId, bearerTokenOf(request) ?? '');
  if (!registered) {
    reply.header('www-authenticate', 'Bearer error="invalid_token"');
    throw new OAuthError('invalid_token', 'The registration is gone, or this is not its registration_access_token.', {
      status: 401,
    });
  }
  if (request.method === 'PUT') return change(deps, registered, metadataIn(request), request.ip);
  if (request.method !== 'DELETE') return describe(deps, registered);
  await unregister(deps, registered);
  reply.code(204);
  return undefined;
}

function metadataIn(request: FastifyRequest): Record<string, unknown> {
  try {
    return jsonObjectOf(request, []);
  } catch (error) {
    throw error instanceof OAuthError ? new OAuthError('invalid_client_metadata', error.message) : error;
  }
}
