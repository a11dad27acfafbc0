// RFC 8707: which of the operator's APIs a request is for.
import { kindOf } from '../apps/client-kinds.js';
import { MAX_URL_LENGTH } from '../platform/limits.js';
import type { CallingClient, ClientSettings } from '../store/apps/clients.js';
import type { Api } from '../store/oauth/apis.js';
import type { OAuthDeps } from './deps.js';
import { invalidParameter, type OAuthError, quote } from './errors.js';
import type { Params } from './params.js';
import { builtInScopeNames, isBuiltInScope } from './scopes.js';

/** A refresh token carries them all. */
const MAX_RESOURCES = 5;

export function invalidTarget(hint: string): OAuthError {
  return invalidParameter('resource', hint, 'invalid_target');
}

/** The form in which two spellings of one API are equal. Undefined for what §2 does not allow. */
export function apiKeyOfUrl(text: string): string | undefined {
  const url = text.length <= MAX_URL_LENGTH && /^[!"$-~]+$/.test(text) ? URL.parse(text) : null;
  if (!url || url.username || url.password) return undefined;
  const { protocol, host, pathname, search } = url;
  return `${protocol}${host && `//${host.toLowerCase()}`}${pathname.replace(/\/$/, '')}${search}`;
}

/** None for a request that names none, or while the operator has defined none. */
export async function namedApis({ store }: OAuthDeps, params: Params): Promise<Api[]> {
  const named = [...new Set(params.all('resource'))];
  if (named.length === 0) return [];
  const found = await Promise.all(
    named.slice(0, MAX_RESOURCES).map((text) => store.apis.findByUrl(apiKeyOfUrl(text) ?? '')),
  );
  const unknown = named[found.indexOf(undefined)];
  if (unknown !== undefined && !(await store.apis.hasAny())) return [];
  // A URL may hold a secret after its path.
  if (unknown !== undefined)
    throw invalidTarget(
      `${quote(unknown.replace(/\/\/[^/]*@/, '//').replace(/([?#]).*/s, '$1...'))} is not an API of this server.`,
    );
  if (named.length > MAX_RESOURCES) throw invalidTarget(`Name at most ${MAX_RESOURCES}.`);
  return [...new Map((found as Api[]).map((api) => [api.id, api])).values()];
}

/** An application comes to an API by being allowed one of its scopes. One with no scopes is open to all that people registered. */
export function mayUseApi(api: Api, settings: ClientSettings, allowedScopes: string[]): boolean {
  if (kindOf(settings).registersItself) return api.selfRegistered;
  return api.scopes.length === 0 || api.scopes.some((scope) => allowedScopes.includes(scope));
}

export function requireUsableApis(apis: Api[], { settings, application }: CallingClient): void {
  const closed = apis.find((api) => !mayUseApi(api, settings, application.allowedScopes));
  if (closed) throw invalidTarget(`${quote(closed.url)} is not open to this client. Ask the operator.`);
}

export async function apisOpenToSelfRegistered({ store }: OAuthDeps): Promise<Api[]> {
  return (await store.apis.all()).filter((api) => api.selfRegistered);
}

export async function scopesOpenToSelfRegistered(deps: OAuthDeps): Promise<string[]> {
  const scopes = await deps.store.scopes.findAll([
    ...new Set((await apisOpenToSelfRegistered(deps)).flatMap((api) => api.scopes)),
  ]);
  return [...builtInScopeNames, ...scopes.filter(({ subject }) => subject === 'user').map(({ name }) => name)];
}

/** The one API that an access token is to be for: the one that is named, or else the first of those granted. */
export async function chosenApi(deps: OAuthDeps, granted: Api[], params: Params): Promise<Api | undefined> {
  const [named, another] = await namedApis(deps, params);
  if (another) throw invalidTarget('An access token is for one API. Name one, and refresh for the next.');
  if (named && !granted.some(({ id }) => id === named.id))
    throw invalidTarget(`${quote(named.url)} was not granted. Name it in the authorization request.`);
  return named ?? granted[0];
}

export function scopesFor(api: Api | undefined, scopes: string[]): string[] {
  return api ? scopes.filter((scope) => isBuiltInScope(scope) || api.scopes.includes(scope)) : scopes;
}

/** Undefined for none, as a grant has it. */
export function idsOf(apis: Api[]): string[] | undefined {
  return apis.length > 0 ? apis.map(({ id }) => id) : undefined;
}
