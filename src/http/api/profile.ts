import { type ProfileAnswer, readProfile, readTokenInfo } from '../../oauth/tokens/profile.js';
import type { HttpDeps } from '../requests/deps.js';
import type { Incoming } from '../requests/incoming.js';
import { accessTokenOf } from './credentials.js';
import type { BusyEndpoint } from './endpoint.js';

export function profileEndpoints(deps: HttpDeps): BusyEndpoint[] {
  const read = { method: 'GET', cors: true, faultCode: 'ServerError' } as const;
  const headers = { 'content-language': 'en-US' };
  const profileFor = (request: Incoming): Promise<ProfileAnswer> => readProfile(deps, accessTokenOf(deps, request));
  return [
    { ...read, headers, path: '/user/profile', answer: profileFor },
    {
      ...read,
      headers,
      path: '/ap/user/profile',
      async answer(request) {
        const { user_id, name, email, postal_code } = await profileFor(request);
        return {
          'Request-Id': request.id,
          Profile: { CustomerId: user_id, Name: name, PrimaryEmail: email, PostalCode: postal_code },
        };
      },
    },
    { ...read, path: '/auth/o2/tokeninfo', answer: (request) => readTokenInfo(deps, accessTokenOf(deps, request)) },
  ];
}
