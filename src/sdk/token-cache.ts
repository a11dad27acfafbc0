import type { Answer } from './answer.js';
import { settings } from './settings.js';
import { load, save } from './storage.js';

const TOKEN_COOKIE = 'amazon_Login_accessToken';
/** Holds what a token does not show, so that another page can tell whether it fits a request. */
const GRANT_COOKIE = 'foyer_Login_grant';
/** A token this close to its end is not worth handing out. */
const MARGIN_SECONDS = 60;

interface Cached {
  token: string;
  clientId: string;
  scope: string;
  expiresAt: number;
  /** The last logout before it. Another tab cannot reach this tab's storage, but it changes that mark. */
  logout?: string | null;
}

function readCookie(name: string): string | undefined {
  return new RegExp(`(?:^|; )${name}=([^;]+)`).exec(document.cookie)?.[1];
}

function writeCookie(name: string, value: string, seconds: number, domain: string = settings.siteDomain): void {
  const attributes = `Path=/; SameSite=Lax${domain && `; Domain=${domain}`}${location.protocol === 'https:' ? '; Secure' : ''}`;
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is asynchronous, and retrieveToken() is not.
  document.cookie = `${name}=${value}; Max-Age=${seconds}; ${attributes}`;
}

function fromCookies(): Cached | null {
  const token = readCookie(TOKEN_COOKIE);
  const grant = new URLSearchParams(readCookie(GRANT_COOKIE));
  if (!token) return null;
  return {
    token,
    clientId: grant.get('client') ?? '',
    scope: grant.get('scope') ?? '',
    expiresAt: Number(grant.get('until')),
  };
}

export function cachedToken(): Answer | null {
  const cached = settings.useCookie ? fromCookies() : load<Cached>('token');
  if (!settings.useCookie && cached?.logout !== load('logout', 'localStorage')) return null;
  const secondsLeft = cached ? Math.floor((cached.expiresAt - Date.now()) / 1000) : 0;
  if (cached?.clientId !== settings.clientId || !(secondsLeft > MARGIN_SECONDS)) return null;
  return { access_token: cached.token, token_type: 'bearer', expires_in: secondsLeft, scope: cached.scope };
}

export function cacheToken({ access_token: token, expires_in: seconds = 0, scope = '' }: Answer): void {
  if (!token) return;
  const { clientId } = settings;
  const expiresAt = Date.now() + seconds * 1000;
  if (settings.useCookie) {
    writeCookie(TOKEN_COOKIE, token, seconds);
    writeCookie(
      GRANT_COOKIE,
      String(new URLSearchParams({ client: clientId, scope, until: String(expiresAt) })),
      seconds,
    );
  } else {
    save('token', {
      token,
      clientId,
      scope,
      expiresAt,
      logout: load<string>('logout', 'localStorage'),
    } satisfies Cached);
  }
}

export function dropTokenInEveryTab(): void {
  save('logout', `${Date.now()}`, 'localStorage');
  dropToken();
}

export function dropToken(): void {
  save('token', null);
  for (const name of [TOKEN_COOKIE, GRANT_COOKIE])
    for (const domain of ['', settings.siteDomain]) writeCookie(name, '', 0, domain);
}
