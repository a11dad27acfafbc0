import { genericTokenEndpointRequest, processGenericTokenEndpointResponse } from 'oauth4webapi';
import { LoginError } from './error.js';
import { checkAnswer, oauthCall } from './oauth.js';
import { endpointOf, type LoginClientOptions, namesIn } from './options.js';
import { invalidResponse, send } from './transport.js';

export interface Tokens {
  accessToken: string;
  refreshToken: string | undefined;
  /** When the access token expires, in milliseconds since the epoch. */
  expiresAt: number;
  /** What was granted. Undefined when the provider does not say, which means all that was asked for. */
  scopes: string[] | undefined;
}

export async function requestTokens(
  options: LoginClientOptions,
  grantType: string,
  parameters: Record<string, string>,
  signal?: AbortSignal,
): Promise<Tokens> {
  const call = oauthCall(options, 'token', signal);
  const sentAt = Date.now();
  const response = await genericTokenEndpointRequest(
    call.server,
    call.client,
    call.authentication,
    grantType,
    parameters,
    call.http,
  );
  const answer = await checkAnswer(call, response, processGenericTokenEndpointResponse);
  if (answer.expires_in === undefined) throw invalidResponse(response, 'it has no expires_in.');
  return {
    accessToken: answer.access_token,
    refreshToken: answer.refresh_token,
    expiresAt: sentAt + answer.expires_in * 1000,
    scopes: answer.scope === undefined ? undefined : namesIn(answer.scope),
  };
}

/** Tokens and codes often come straight from a request, so anything at all may be passed for one. */
export function checkShape(value: unknown, code: 'invalid_token' | 'invalid_grant'): string {
  if (typeof value === 'string' && /^[!-~]{1,4096}$/.test(value)) return value;
  throw new LoginError(code, 'The token or code is missing or malformed.');
}

/** Callers that refresh one token at the same time share one request, and its result. */
export function sharedRefresh(options: LoginClientOptions): (refreshToken: string) => Promise<Tokens> {
  const underWay = new Map<string, Promise<Tokens>>();
  return async (refreshToken) => {
    let request = underWay.get(refreshToken);
    if (!request) {
      request = requestTokens(options, 'refresh_token', { refresh_token: checkShape(refreshToken, 'invalid_grant') })
        .then((tokens) => ({ ...tokens, refreshToken: tokens.refreshToken ?? refreshToken }))
        .finally(() => underWay.delete(refreshToken));
      underWay.set(refreshToken, request);
    }
    return request;
  };
}

export async function logout(options: LoginClientOptions, token: string): Promise<void> {
  await send(options, endpointOf(options, 'logout'), {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ token_type: 'bearer', token: checkShape(token, 'invalid_token') }),
  });
}
