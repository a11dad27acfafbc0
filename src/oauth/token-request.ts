import type { ClientType } from '../store/clients.js';
import { type Caller, type ClientRequest, identifyClient } from './client-authentication.js';
import type { OAuthDeps } from './deps.js';
import { OAuthError, unsupportedGrantType } from './errors.js';
import { exchangeCode } from './grants/authorization-code.js';
import { refresh } from './grants/refresh-token.js';
import type { Params } from './params.js';
import type { TokenSet } from './tokens.js';

interface GrantType {
  openTo: ClientType[];
  answer(deps: OAuthDeps, caller: Caller, params: Params): Promise<TokenSet>;
}

const grantTypes: ReadonlyMap<string, GrantType> = new Map<string, GrantType>([
  ['authorization_code', { openTo: ['web', 'android', 'ios'], answer: exchangeCode }],
  ['refresh_token', { openTo: ['web', 'device', 'android', 'ios'], answer: refresh }],
]);

export async function answerTokenRequest(deps: OAuthDeps, request: ClientRequest): Promise<TokenSet> {
  const name = request.params.optional('grant_type');
  const grantType = grantTypes.get(name ?? '');
  if (!grantType) {
    throw unsupportedGrantType(`Send grant_type in the body, as one of: ${[...grantTypes.keys()].join(', ')}.`);
  }
  const caller = await identifyClient(deps, request);
  const { type } = caller.client.settings;
  if (!grantType.openTo.includes(type)) {
    throw new OAuthError('unauthorized_client', `The ${name} grant is not open to ${type} clients.`);
  }
  return grantType.answer(deps, caller, request.params);
}
