import { kindOf } from '../../apps/client-kinds.js';
import { isStrict } from '../../apps/token-rules.js';
import { checkEmail } from '../../platform/email-address.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import type { Api } from '../../store/oauth/apis.js';
import type { Challenge } from '../../store/oauth/codes.js';
import { tagsIn } from '../../text/tags.js';
import { checkAppIdentifier } from '../clients/app-identifier.js';
import type { OAuthDeps } from '../deps.js';
import { invalidParameter, invalidScope, missingParameter } from '../errors.js';
import { type OpenIdRequest, readOpenIdRequest } from '../openid/request.js';
import type { Params } from '../params.js';
import { invalidTarget } from '../resources.js';
import { applyScopeData, readScope } from '../scope-request.js';
import type { RequestedScope } from '../scopes.js';
import { readKeyThumbprint } from '../tokens/dpop.js';
import type { Destination } from './destination.js';
import { readChallenge } from './pkce.js';
import { answersWith, type ResponseType, readResponseType } from './response-type.js';

const ENDS_AT = 'foyer_ends_at';

export const prompts = ['none', 'login', 'consent', 'select_account'] as const;
type Prompt = (typeof prompts)[number];

export interface AuthorizationRequest extends Destination {
  responseType: ResponseType;
  scopes: RequestedScope[];
  droppedScopes: string[];
  /** Set for one that was pushed, so that the signed copy in the browser does not last for good. */
  endsAt: number | undefined;
  apis: Api[];
  /** The DPoP key that its code is for. */
  keyThumbprint: string | undefined;
  challenge: Challenge | undefined;
  prompt: Prompt[];
  /** An address to fill in on the sign-in page. */
  loginHint: string | undefined;
  /** The languages that the app asks for, the best first. */
  locales: string[];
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
  const endsAt = Number(params.text(ENDS_AT)) || undefined;
  if (endsAt && endsAt <= deps.clock.now())
    throw invalidParameter('request_uri', 'Its login was not finished in time. Push the request again.');
  checkAppIdentifier(client.settings, params);
  const responseType = readResponseType(deps, client.settings, params);
  const responseMode = params.optional('response_mode');
  if (responseMode !== undefined && responseMode !== destination.responseMode) {
    throw invalidParameter(
      'response_mode',
      'Use query (not for a token), fragment, form_post (to a web address) or web_message, or leave it out.',
    );
  }

  const { names, dropped: droppedScopes, apis } = await readScope(deps, client, params, 'user');
  if (responseType === 'token' && apis.length > 1) throw invalidTarget('An access token is for one API. Name one.');
  const openid = names.includes('openid') ? await readOpenIdRequest(deps, client, params) : undefined;
  const scopes = applyScopeData(names, params.optional('scope_data'));
  if (answersWith(responseType, 'id_token')) {
    if (!openid) throw invalidScope('An ID token needs the openid scope.');
    // OpenID Connect Core §3.2.2.1: nothing else ties a token from the browser to the request.
    if (!openid.nonce) throw missingParameter('nonce', `response_type=${responseType} needs one.`);
  }

  const challenge = answersWith(responseType, 'code')
    ? readRequiredChallenge(deps, client.settings, params)
    : undefined;
  const loginHint = checkEmail(params.text('login_hint')).value;
  return {
    responseType,
    scopes,
    droppedScopes,
    endsAt,
    apis,
    keyThumbprint: readKeyThumbprint(params),
    challenge,
    prompt: readPrompt(params),
    loginHint,
    locales: localesIn(params),
    openid,
    ...destination,
  };
}

/** OpenID Connect Core §3.1.2.1, and the names under which Google and Amazon's assistants send it. */
export function localesIn(params: Params): string[] {
  return tagsIn(['ui_locales', 'user_locale', 'language'].flatMap((name) => params.all(name)).join(' '));
}

function readRequiredChallenge(deps: OAuthDeps, settings: ClientSettings, params: Params): Challenge | undefined {
  const challenge = readChallenge(params);
  const { keepsSecret, isAlwaysGuarded } = kindOf(settings);
  // RFC 8252 §8.1: another app on the device can catch the code, and there is no secret to stop it.
  if (!keepsSecret && !challenge) throw missingParameter('code_challenge', 'A client without a secret must use PKCE.');
  // RFC 9700 §2.1.1
  if ((isAlwaysGuarded || isStrict(deps, settings)) && challenge?.method !== 'S256') {
    const hint = isAlwaysGuarded
      ? 'This kind of client needs PKCE with S256.'
      : 'This client is in strict mode, which needs PKCE with S256.';
    throw challenge ? invalidParameter('code_challenge_method', hint) : missingParameter('code_challenge', hint);
  }
  return challenge;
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
    [ENDS_AT]: String(request.endsAt ?? ''),
    dpop_jkt: request.keyThumbprint ?? '',
    prompt: request.prompt.join(' '),
    login_hint: request.loginHint ?? '',
    ui_locales: request.locales.join(' '),
    nonce: request.openid?.nonce ?? '',
    max_age: String(request.openid?.maxAgeSeconds ?? ''),
    id_token_hint: request.openid?.hint?.text ?? '',
  };
  const query = new URLSearchParams(Object.entries(values).filter(([, value]) => value !== ''));
  for (const { url } of request.apis) query.append('resource', url);
  return request.encodedState ? `${query}&state=${request.encodedState}` : query.toString();
}
