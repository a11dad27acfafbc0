import * as oauth from 'oauth4webapi';
import { LoginError, providerError } from './error.js';
import { endpointOf, issuerOf, type LoginClientOptions, type ScopeOptions, scopeParameters } from './options.js';
import { safeReturnTo } from './return-to.js';
import { checkShape, requestTokens, type Tokens } from './tokens.js';

export interface StartOptions extends ScopeOptions {
  /** The page to come back to. It may be untrusted input. */
  returnTo?: unknown;
  prompt?: 'none' | 'login' | 'consent';
}

export interface StartedLogin {
  /** Send the browser here. */
  url: string;
  /** Keep this in the browser's session, or in an HttpOnly cookie, until `finishLogin`. */
  pending: string;
}

/** With logins under way in several tabs, give them all: the answer's `state` picks one. */
export type Pending = string | string[] | null | undefined;

export interface FinishedLogin {
  tokens: Tokens;
  /** Always a path on your own site. */
  returnTo: string;
}

function redirectUriOf({ redirectUri }: LoginClientOptions): string {
  if (redirectUri) return redirectUri;
  throw new LoginError('invalid_options', 'Give a redirectUri: one of the return URLs that you registered.');
}

export async function startLogin(options: LoginClientOptions, start: StartOptions = {}): Promise<StartedLogin> {
  const redirectUri = redirectUriOf(options);
  // Each is 256 random bits.
  const state = oauth.generateRandomState();
  const verifier = oauth.generateRandomCodeVerifier();
  const url = new URL(endpointOf(options, 'authorize'));
  const parameters = {
    client_id: options.clientId,
    response_type: 'code',
    redirect_uri: redirectUri,
    ...scopeParameters(start),
    ...(start.prompt && { prompt: start.prompt }),
    state,
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
  };
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  // The target stays here and not in `state`, so neither the provider nor a forged answer sees or sets it.
  const returnTo = btoa(safeReturnTo(start.returnTo, new URL(redirectUri).origin));
  return {
    url: url.href,
    pending: [state, verifier, returnTo.replace(/[+/=]/g, (sign) => ({ '+': '-', '/': '_' })[sign] ?? '')].join('.'),
  };
}

export async function finishLogin(
  options: LoginClientOptions,
  callbackUrl: string | URL,
  pending: Pending,
): Promise<FinishedLogin> {
  const redirectUri = redirectUriOf(options);
  const answer = new URLSearchParams(/\?([^#]*)/.exec(String(callbackUrl))?.[1]);
  const own = [pending].flat().find((candidate) => candidate?.startsWith(`${answer.get('state')}.`));
  const [, state, verifier, returnTo = ''] = /^([\w-]{43})\.([\w-]{43})\.([\w-]*)$/.exec(own ?? '') ?? [];
  // RFC 6749 §10.12. Nothing in the answer is believed before this, not even an error.
  if (!verifier || answer.get('state') !== state) {
    throw new LoginError(
      'invalid_state',
      'This answer does not belong to a login that this browser started. Start again.',
    );
  }
  checkIssuer(options, answer.get('iss'));
  if (answer.has('error')) throw providerError(answer.get('error'), answer.get('error_description'));

  const code = checkShape(answer.get('code'), 'invalid_grant');
  const tokens = await requestTokens(options, 'authorization_code', {
    code,
    redirect_uri: redirectUri,
    code_verifier: verifier,
  });
  return { tokens, returnTo: safeReturnTo(decodeTarget(returnTo)) };
}

/** RFC 9207. Foyer always names itself; LWA never does, and is reached by `endpoints` alone. */
function checkIssuer(options: LoginClientOptions, named: string | null): void {
  const issuer = issuerOf(options);
  if (issuer === undefined || named === issuer) return;
  throw new LoginError(
    'invalid_response',
    `The answer does not name ${issuer} as its issuer. Is url the provider's public URL?`,
  );
}

function decodeTarget(encoded: string): string | undefined {
  return encoded.length % 4 === 1 ? undefined : atob(encoded.replaceAll('-', '+').replaceAll('_', '/'));
}
