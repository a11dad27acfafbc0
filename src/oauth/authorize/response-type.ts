import { isBrowserApp, mayUseGrant } from '../../apps/client-kinds.js';
import { isStrict } from '../../apps/token-rules.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';
import { invalidParameter, OAuthError, quote } from '../errors.js';
import type { Params } from '../params.js';

export const responseTypes = ['code', 'token', 'id_token', 'code id_token'] as const;
export type ResponseType = (typeof responseTypes)[number];

/** RFC 6749 §3.1.1: the order of its words does not matter. */
export function responseTypeOf(text: string): ResponseType | undefined {
  const sorted = text.split(' ').sort().join(' ');
  return responseTypes.find((type) => type === sorted);
}

export function answersWith(type: ResponseType, part: 'code' | 'token' | 'id_token'): boolean {
  return type.split(' ').includes(part);
}

export function readResponseType(deps: OAuthDeps, settings: ClientSettings, params: Params): ResponseType {
  const asked = params.required('response_type');
  const type = responseTypeOf(asked);
  const unsupported = (hint: string): OAuthError =>
    invalidParameter('response_type', hint, 'unsupported_response_type');
  if (!type)
    throw unsupported(`Use code or token, not ${quote(asked)}. By form_post, id_token and code id_token work too.`);
  if (type === 'code') return type;
  // In a URL, what it says of the user would stay in the browser's history.
  if (type !== 'token' && params.text('response_mode') !== 'form_post')
    throw unsupported(`Use code, or send ${type} with response_mode=form_post.`);
  if (!mayUseGrant(settings, type === 'token' ? 'implicit' : 'idToken'))
    throw new OAuthError('unauthorized_client', 'This kind of client must use response_type=code, with PKCE.');
  if (type === 'token') checkImplicitGrant(deps, settings);
  return type;
}

function checkImplicitGrant(deps: OAuthDeps, settings: ClientSettings): void {
  // RFC 9700 §2.1.2
  if (isStrict(deps, settings))
    throw new OAuthError(
      'unauthorized_client',
      'This client is in strict mode, which has no implicit grant. Use response_type=code.',
    );
  if (settings.requireDpop)
    throw new OAuthError('unauthorized_client', 'This client must use DPoP, which takes response_type=code.');
  if (!isBrowserApp(settings))
    throw new OAuthError(
      'unauthorized_client',
      "response_type=token needs this client's browser-app switch ('implicit' in a seed file), which is off.",
    );
}
