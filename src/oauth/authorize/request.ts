import type { Challenge } from '../../store/codes.js';
import { checkAppIdentifier } from '../app-identifier.js';
import type { OAuthDeps } from '../deps.js';
import { invalidParameter, missingParameter, OAuthError, quote } from '../errors.js';
import type { Params } from '../params.js';
import { readChallenge } from '../pkce.js';
import { applyScopeData, checkScopes, parseScope, type RequestedScope } from '../scopes.js';
import type { Destination } from './destination.js';

const prompts = ['none', 'login', 'consent', 'select_account'] as const;
type Prompt = (typeof prompts)[number];

export interface AuthorizationRequest extends Destination {
  responseType: 'code' | 'token';
  scopes: RequestedScope[];
  challenge: Challenge | undefined;
  prompt: Prompt[];
}

/** Checks all that `findDestination` did not. Its errors go back to the app. */
export async function readAuthorizationRequest(
  deps: OAuthDeps,
  destination: Destination,
  params: Params,
): Promise<AuthorizationRequest> {
  const { client } = destination;
  params.optional('state');
  checkAppIdentifier(client.settings, params);
  const responseType = readResponseType(destination, params);
  const responseMode = params.optional('response_mode');
  if (responseMode !== undefined && responseMode !== destination.responseMode) {
    throw invalidParameter('response_mode', 'Use query (not for a token), fragment or web_message, or leave it out.');
  }

  const names = parseScope(params.required('scope'));
  await checkScopes(deps.store, client.application, names, 'user');
  const scopes = applyScopeData(names, params.optional('scope_data'));

  const challenge = responseType === 'code' ? readChallenge(params) : undefined;
  // RFC 8252 §8.1: another app on the phone can catch the code, and there is no secret to stop it.
  if (client.settings.type !== 'web' && !challenge)
    throw missingParameter('code_challenge', 'Mobile apps must use PKCE.');
  return { ...destination, responseType, scopes, challenge, prompt: readPrompt(params) };
}

function readResponseType({ client: { settings } }: Destination, params: Params): 'code' | 'token' {
  const responseType = params.required('response_type');
  if (responseType === 'code') return responseType;
  if (responseType !== 'token') {
    throw invalidParameter(
      'response_type',
      `Use code or token, not ${quote(responseType)}.`,
      'unsupported_response_type',
    );
  }
  if (settings.type !== 'web') {
    throw new OAuthError('unauthorized_client', 'Mobile apps must use response_type=code, with PKCE.');
  }
  if (!settings.implicit) {
    throw new OAuthError(
      'unauthorized_client',
      "response_type=token needs this client's browser-app switch ('implicit' in a seed file), which is off.",
    );
  }
  return responseType;
}

/** OpenID Connect Core §3.1.2.1. */
function readPrompt(params: Params): Prompt[] {
  const asked = params.optional('prompt')?.trim().split(/\s+/) ?? [];
  if (asked.includes('none') && asked.length > 1)
    throw invalidParameter('prompt', 'none cannot go with another value.');
  return prompts.filter((prompt) => asked.includes(prompt));
}

/** The request as a query with nothing but what was understood, to be carried through the forms and read again. */
export function queryOf(request: AuthorizationRequest): string {
  const optional = request.scopes.filter((scope) => !scope.essential).map(({ name }) => [name, { essential: false }]);
  const values = {
    client_id: request.client.id,
    redirect_uri: request.redirectUri,
    response_type: request.responseType,
    response_mode: request.responseMode,
    scope: request.scopes.map((scope) => scope.name).join(' '),
    scope_data: optional.length > 0 ? JSON.stringify(Object.fromEntries(optional)) : '',
    code_challenge: request.challenge?.value ?? '',
    code_challenge_method: request.challenge?.method ?? '',
    prompt: request.prompt.join(' '),
  };
  const query = new URLSearchParams(Object.entries(values).filter(([, value]) => value !== ''));
  return request.encodedState ? `${query}&state=${request.encodedState}` : query.toString();
}
