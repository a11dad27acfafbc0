/// <reference types="login-with-amazon-sdk-browser" />
import { authorize, logout, noteRedirectAnswer, type Options } from './authorize.js';
import { defineButton } from './button.js';
import type { ButtonDesign } from './button-design.js';
import { retrieveProfile, retrieveToken } from './retrieve.js';
import { settings } from './settings.js';

/** An argument of the function that the server wraps this bundle in. */
declare const FOYER_BUTTON: ButtonDesign;

/** Which answer comes back depends on `response_type`, which only overloads can say. */
function authorizeAs(
  options: AccessTokenAuthorizeOptions,
  next?: string | NextCallback<AccessTokenRequest>,
): AccessTokenRequest;
function authorizeAs(options: CodeAuthorizeOptions, next?: string | NextCallback<CodeRequest>): CodeRequest;
function authorizeAs(options: Options, next?: string | NextCallback<AuthorizeRequest>): AuthorizeRequest;
function authorizeAs(options: Options, next?: string | ((request: never) => void)): AuthorizeRequest {
  return authorize(options, next);
}

const Login = {
  authorize: authorizeAs,
  retrieveToken,
  retrieveProfile,
  logout,
  getClientId: (): string => settings.clientId,
  setClientId(clientId: string): void {
    settings.clientId = String(clientId ?? '').trim();
  },
  setUseCookie(useCookie: boolean): void {
    settings.useCookie = useCookie;
  },
  setSiteDomain(siteDomain: string): void {
    const domain = siteDomain.trim().toLowerCase().replace(/^\./, '');
    // A browser would drop the cookie without a word.
    if (domain && !`.${location.hostname}`.endsWith(`.${domain}`))
      throw new TypeError(`The site domain must be ${location.hostname}, or a domain above it.`);
    settings.siteDomain = domain;
  },
  // There is one public URL, so these have nothing to choose between.
  setRegion(): void {},
  setSandboxMode(): void {},
  Region: { NorthAmerica: 0, Europe: 1, AsiaPacific: 2 },
} satisfies typeof amazon.Login & { retrieveToken: unknown };

const globals = window as unknown as Record<string, object | undefined>;
for (const name of ['foyer', 'amazon']) {
  // An element with that id also shows up as a global, and is not ours to extend.
  const existing = globals[name] instanceof Node ? undefined : globals[name];
  globals[name] = Object.assign(existing ?? {}, { Login });
}
defineButton(FOYER_BUTTON);
noteRedirectAnswer();
for (const ready of new Set([globals.onFoyerLoginReady, globals.onAmazonLoginReady]))
  if (typeof ready === 'function') ready();
