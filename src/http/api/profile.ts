import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { type ProfileAnswer, readProfile, readTokenInfo } from '../../oauth/tokens/profile.js';
import type { HttpDeps } from '../requests/deps.js';
import { accessTokenOf } from './credentials.js';
import { addEndpoint } from './endpoint.js';

export function addProfileRoutes(app: FastifyInstance, deps: HttpDeps): void {
  const read = { method: 'GET', cors: true, faultCode: 'ServerError' } as const;
  const profileFor = (request: FastifyRequest, reply: FastifyReply): Promise<ProfileAnswer> => {
    reply.header('content-language', 'en-US');
    return readProfile(deps, accessTokenOf(deps, request));
  };

  addEndpoint(app, { ...read, path: '/user/profile', answer: profileFor });
  addEndpoint(app, {
    ...read,
    path: '/ap/user/profile',
    async answer(request, reply) {
      const { user_id, name, email, postal_code } = await profileFor(request, reply);
      return {
        'Request-Id': request.id,
        Profile: { CustomerId: user_id, Name: name, PrimaryEmail: email, PostalCode: postal_code },
      };
    },
  });
  addEndpoint(app, {
    ...read,
    path: '/auth/o2/tokeninfo',
    answer: (request) => readTokenInfo(deps, accessTokenOf(deps, request)),
  });
}
