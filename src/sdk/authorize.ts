import { type Answer, failure } from './answer.js';
import { callApi, withToken } from './api.js';
import { challengeFor, exchangeCode, type Proof, randomText } from './pkce.js';
import { answerFromPopup, focusPopup } from './popup.js';
import { checkNext, type Next, newRequest } from './request.js';
import { providerUrl, settings } from './settings.js';
import { load, save } from './storage.js';
import { cachedToken, dropToken, dropTokenInEveryTab } from './token-cache.js';

export interface Options extends Omit<AuthorizeOptions, 'scope'> {
  scope: string | string[];
  pkce?: boolean;
  /** Language tags with spaces between them, the best first. */
  ui_locales?: string;
}

/** The login that has the popup, for others to queue behind. */
let underWay: Promise<Answer> | undefined;
let underWayFor: string | undefined;

export function authorize(options: Options, next?: Next): AuthorizeRequest {
  checkCall(options, next);
  const { request, start, complete } = newRequest();
  const asked = JSON.stringify({ ...options, state: undefined });
  const run = (): Promise<Answer> => {
    start();
    const answer = answerFor(options, next);
    if (options.interactive !== 'never') [underWay, underWayFor] = [answer, asked];
    return answer;
  };
  // A second click waits for the open popup. It shares a refusal, or the code of an equal request.
  const before = options.interactive !== 'never' && focusPopup() ? underWay : undefined;
  const answer = before
    ? before.then((first) => (first.error || (first.code && asked === underWayFor) ? first : run()))
    : run();
  answer.then((fields) => complete(options.state ? { ...fields, state: options.state } : fields));
  // Without a popup, `next` is the provider's to go to, and may be on another origin.
  if (next && (options.popup !== false || options.interactive === 'never')) request.onComplete(next as string);
  return request;
}

function checkCall(options: Options, next: Next | undefined): void {
  if (!settings.clientId) throw new TypeError('Call setClientId before authorize.');
  if (!options?.scope || scopesOf(options).length === 0)
    throw new TypeError("Give authorize a scope, such as { scope: 'profile' }.");
  if (options.popup !== false) checkNext(next);
  else if (typeof next !== 'string') throw new TypeError('With popup: false, give authorize a registered return URL.');
}

function scopesOf({ scope }: Options): string[] {
  return [scope].flat().join(' ').split(/\s+/).filter(Boolean);
}

function essentialScopesOf(options: Options): string[] {
  return scopesOf(options).filter(
    (scope) => options.scope_data?.[scope as AuthorizationScopeOptions]?.essential !== false,
  );
}

function responseTypeOf(options: Options): string {
  return options.pkce ? 'code' : (options.response_type ?? 'token');
}

/** Has no `await` before the popup opens unless there is a cached token to check, since browsers need a fresh click. */
async function answerFor(options: Options, next: Next | undefined): Promise<Answer> {
  const { interactive, popup } = options;
  // A return URL expects the provider's own redirect, so only `never` takes a cached token there.
  const mayUseCache =
    responseTypeOf(options) === 'token' && (interactive === 'never' || (interactive !== 'always' && popup !== false));
  const cached = mayUseCache ? cachedToken() : null;
  if (cached?.access_token && essentialScopesOf(options).every((scope) => cached.scope?.split(' ').includes(scope))) {
    const info = await callApi<{ aud: string }>('/auth/o2/tokeninfo', withToken(cached.access_token));
    if (info.aud === settings.clientId) return cached;
    if (info.error && info.error !== 'invalid_token')
      return failure('temporarily_unavailable', info.error_description ?? info.error);
    dropToken();
  }
  if (interactive === 'never') return failure('invalid_grant', 'There is no cached token for this request.');
  return popup === false ? redirect(options, String(next)) : inPopup(options);
}

async function authorizeUrl(
  options: Options,
  proof: Proof | undefined,
  parameters: Record<string, string>,
): Promise<string> {
  const asksForPassword = options.interactive === 'always' || load('loggedOut', 'localStorage');
  const query = {
    client_id: settings.clientId,
    scope: scopesOf(options).join(' '),
    scope_data: typeof options.scope_data === 'object' ? JSON.stringify(options.scope_data) : options.scope_data,
    ui_locales: options.ui_locales,
    prompt: asksForPassword ? 'login' : '',
    ...parameters,
    ...(await challengeFor(proof)),
  };
  return `${providerUrl}/ap/oa?${new URLSearchParams(Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1])))}`;
}

/** A request for a token runs code with PKCE underneath, so it needs no implicit grant. */
async function inPopup(options: Options): Promise<Answer> {
  const responseType = responseTypeOf(options);
  const wantsToken = responseType === 'token';
  const proof = wantsToken || options.pkce ? { code_verifier: randomText(), redirect_uri: location.origin } : undefined;
  const state = randomText();
  const url = authorizeUrl(options, proof, {
    response_type: wantsToken ? 'code' : responseType,
    response_mode: 'web_message',
    redirect_uri: location.origin,
    state,
  });
  const answer = await answerFromPopup(url, state);
  if (!answer.code) return answer;
  save('loggedOut', null, 'localStorage');
  if (proof && wantsToken) return exchangeCode(answer.code, proof);
  if (proof) save('proof', proof);
  return answer;
}

/** Never settles: the page is left. */
async function redirect(options: Options, next: string): Promise<Answer> {
  // A whole URL is sent as written, since it must match the registered one exactly.
  const redirectUri = /^https?:/i.test(next) ? next : new URL(next, location.href).href;
  const proof = options.pkce ? { code_verifier: randomText(), redirect_uri: redirectUri } : undefined;
  const url = await authorizeUrl(options, proof, {
    response_type: responseTypeOf(options),
    redirect_uri: redirectUri,
    state: options.state ?? '',
  });
  save('proof', proof ?? null);
  location.assign(url);
  return new Promise(() => undefined);
}

/** After a redirect, only an answer in the address shows that the user did sign in again. */
export function noteRedirectAnswer(): void {
  if (/[?#&](code|access_token)=.*&iss=/.test(location.href)) save('loggedOut', null, 'localStorage');
}

export function logout(): void {
  dropTokenInEveryTab();
  save('proof', null);
  save('loggedOut', true, 'localStorage');
}
