// RFC 7591 §2, which a metadata document follows too. What Foyer does not support is dropped, and the rest is kept.
import { checkKeySet } from '../../apps/key-set.js';
import { checkNativeReturnUrl, checkPrivacyUrl, checkReturnUrl } from '../../apps/urls.js';
import { MAX_APP_NAME_LENGTH, MAX_LIST_LENGTH } from '../../platform/limits.js';
import { type Checked, tidyLine } from '../../platform/typed-text.js';
import type { SelfRegistration } from '../../store/apps/applications.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import { OAuthError } from '../errors.js';

const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
const SECRET_METHODS = ['client_secret_basic', 'client_secret_post'];
/** Anyone can register, so what one registration takes up is kept small. */
const MAX_KEPT_BYTES = 8192;

/** As the answer has it: a field without a value is left out, since clients' schemas refuse null and ''. */
export interface Metadata {
  client_name?: string;
  redirect_uris?: string[];
  post_logout_redirect_uris?: string[];
  grant_types: string[];
  response_types?: ['code'];
  token_endpoint_auth_method: string;
  scope?: string;
  policy_uri?: string;
  jwks?: object;
  jwks_uri?: string;
  dpop_bound_access_tokens?: true;
  require_pushed_authorization_requests?: true;
}

export function usesSecret({ token_endpoint_auth_method: method }: { token_endpoint_auth_method?: unknown }): boolean {
  return typeof method === 'string' && method.startsWith('client_secret');
}

export function readMetadata(given: Record<string, unknown>, by: SelfRegistration, knownScopes: string[]): Metadata {
  const jwks_uri = checkedValue(checkReturnUrl, given.jwks_uri);
  const keySet = jwks_uri ? undefined : checkedValue(checkKeySet, JSON.stringify(given.jwks));
  const method = methodOf(given, by, Boolean(jwks_uri ?? keySet));
  const usesDevices = method === 'none' && textsIn(given.grant_types).includes(DEVICE_GRANT);
  const redirect_uris = urlsIn(given.redirect_uris);
  if (!redirect_uris && !usesDevices)
    throw new OAuthError(
      'invalid_redirect_uri',
      "redirect_uris needs a URL that is https://, on this computer, or in the app's own scheme, with no fragment.",
    );
  const scopes = textsIn(given.scope).flatMap((text) => text.split(/\s+/));
  const metadata: Metadata = {
    client_name: nameIn(given.client_name),
    redirect_uris,
    post_logout_redirect_uris: urlsIn(given.post_logout_redirect_uris),
    grant_types: [
      ...(redirect_uris ? ['authorization_code'] : []),
      'refresh_token',
      ...(usesDevices ? [DEVICE_GRANT] : []),
    ],
    response_types: redirect_uris && ['code'],
    token_endpoint_auth_method: method,
    scope: [...new Set(scopes)].filter((name) => knownScopes.includes(name)).join(' ') || undefined,
    policy_uri: checkedValue(checkPrivacyUrl, given.policy_uri),
    jwks: keySet && JSON.parse(keySet),
    jwks_uri,
    dpop_bound_access_tokens: given.dpop_bound_access_tokens === true || undefined,
    require_pushed_authorization_requests: given.require_pushed_authorization_requests === true || undefined,
  };
  if (JSON.stringify(metadata).length > MAX_KEPT_BYTES)
    throw new OAuthError(
      'invalid_client_metadata',
      `Its redirect_uris, keys and other URLs may have ${MAX_KEPT_BYTES} bytes together.`,
    );
  return metadata;
}

function methodOf(given: Record<string, unknown>, by: SelfRegistration, hasKeys: boolean): string {
  // §2 makes Basic the default, but a document can hold no secret.
  const [asked = by === 'request' ? 'client_secret_basic' : 'none'] = textsIn(given.token_endpoint_auth_method);
  if (by === 'request' && SECRET_METHODS.includes(asked)) return asked;
  // A client that lists both may use either, whichever it names first.
  const mayGoWithout = textsIn(given.token_endpoint_auth_methods_supported).includes('none');
  return asked === 'private_key_jwt' && hasKeys && !mayGoWithout ? asked : 'none';
}

function textsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

function checkedValue(check: (typed: string) => Checked, given: unknown): string | undefined {
  return typeof given === 'string' ? check(given).value : undefined;
}

function urlsIn(given: unknown): string[] | undefined {
  const urls = [...new Set(textsIn(given).flatMap((text) => checkNativeReturnUrl(text).value ?? []))];
  return urls.length > 0 ? urls.slice(0, MAX_LIST_LENGTH) : undefined;
}

function nameIn(given: unknown): string | undefined {
  const visible = typeof given === 'string' ? given.replace(/\p{Default_Ignorable_Code_Point}/gu, '') : '';
  return [...tidyLine(visible)].slice(0, MAX_APP_NAME_LENGTH).join('').trim() || undefined;
}

export function settingsOf(metadata: Metadata, by: SelfRegistration): ClientSettings {
  const common = {
    strict: true,
    returnUrls: metadata.redirect_uris ?? [],
    logoutUrls: metadata.post_logout_redirect_uris ?? [],
    origins: [],
    defaultScopes: metadata.scope?.split(' ') ?? ['profile:user_id'],
    jwks: metadata.jwks && JSON.stringify(metadata.jwks),
    jwksUrl: metadata.jwks_uri,
    requireDpop: metadata.dpop_bound_access_tokens,
    requirePushedRequests: metadata.require_pushed_authorization_requests,
    selfRegistered: { by, usesDevices: metadata.grant_types.includes(DEVICE_GRANT) },
  };
  return metadata.token_endpoint_auth_method === 'none'
    ? { type: 'native', ...common }
    : { type: 'web', implicit: false, operatorApi: false, ...common };
}
