import { isBrowserApp, kindOf, mayUseGrant } from '../../apps/client-kinds.js';
import { isStrict } from '../../apps/clients.js';
import { checkEmail } from '../../platform/email-address.js';
import { firstLanguageTag } from '../../platform/typed-text.js';
import type { Challenge } from '../../store/oauth/codes.js';
import { checkAppIdentifier } from '../clients/app-identifier.js';
import type { OAuthDeps } from '../deps.js';
import { invalidParameter, missingParameter, OAuthError, quote } from '../errors.js';
import { type OpenIdRequest, readOpenIdRequest } from '../openid/request.js';
import type { Params } from '../params.js';
import { applyScopeData, checkScopes, parseScope, type RequestedScope, withoutLeftOut } from '../scopes.js';
import type { Destination } from './destination.js';
import { readChallenge } from './pkce.js';

export const prompts = ['none', 'login', 'consent', 'select_account'] as const;
type Prompt = (typeof prompts)[number];

export interface AuthorizationRequest extends Destination {
  responseType: 'code' | 'token';
  scopes: RequestedScope[];
  challenge: Challenge | undefined;
  prompt: Prompt[];
  /** An address to fill in on the sign-in page. */
  loginHint: string | undefined;
  /** The language that the app asks for, as a BCP 47 tag. */
  locale: string | undefined;
  /** Set when the scope has `openid`. */
  openid: OpenIdRequest | undefined;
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
  const responseType = readResponseType(deps, destination, params);
  const responseMode = params.optional('response_mode');
  if (responseMode !== undefined && responseMode !== destination.responseMode) {
    throw invalidParameter('response_mode', 'Use query (not for a token), fragment or web_message, or leave it out.');
  }

  const asked = parseScope(params.required('scope'));
  const openid = asked.includes('openid') ? await readOpenIdRequest(deps, client, params) : undefined;
  const names = withoutLeftOut(asked);
  await checkScopes(deps, client.application, names, 'user');
  const scopes = applyScopeData(names, params.optional('scope_data'));

  const challenge = responseType === 'code' ? readChallenge(params) : undefined;
  // RFC 8252 §8.1: another app on the phone can catch the code, and there is no secret to stop it.
  if (!kindOf(client.settings).keepsSecret && !challenge)
    throw missingParameter('code_challenge', 'Mobile apps must use PKCE.');
  // RFC 9700 §2.1.1
  if (isStrict(deps, client.settings) && challenge?.method !== 'S256') {
    const hint = 'This client is in strict mode, which needs PKCE with S256.';
    throw challenge ? invalidParameter('code_challenge_method', hint) : missingParameter('code_challenge', hint);
  }
  const locale = firstLanguageTag(params.text('ui_locales') || params.text('user_locale') || params.text('language'));
  const loginHint = checkEmail(params.text('login_hint')).value;
  return { ...destination, responseType, scopes, challenge, prompt: readPrompt(params), loginHint, locale, openid };
}

function readResponseType(deps: OAuthDeps, { client: { settings } }: Destination, params: Params): 'code' | 'token' {
  const responseType = params.required('response_type');
  if (responseType === 'code') return responseType;
  if (responseType !== 'token') {
    throw invalidParameter(
      'response_type',
      `Use code or token, not ${quote(responseType)}.`,
      'unsupported_response_type',
    );
  }
  if (!mayUseGrant(settings, 'implicit')) {
    throw new OAuthError('unauthorized_client', 'Mobile apps must use response_type=code, with PKCE.');
  }
  // RFC 9700 §2.1.2
  if (isStrict(deps, settings))
    throw new OAuthError(
      'unauthorized_client',
      'This client is in strict mode, which has no implicit grant. Use response_type=code.',
    );
  if (!isBrowserApp(settings)) {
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
    login_hint: request.loginHint ?? '',
    ui_locales: request.locale ?? '',
    nonce: request.openid?.nonce ?? '',
    max_age: String(request.openid?.maxAgeSeconds ?? ''),
    id_token_hint: request.openid?.hint?.text ?? '',
  };
  const query = new URLSearchParams(Object.entries(values).filter(([, value]) => value !== ''));
  return request.encodedState ? `${query}&state=${request.encodedState}` : query.toString();
}
