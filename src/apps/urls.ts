import { MAX_URL_LENGTH } from '../platform/limits.js';
import { isLoopbackHost } from '../platform/loopback.js';
import type { Checked } from '../platform/typed-text.js';

export type UrlProblem =
  | 'urlMalformed'
  | 'urlTooLong'
  | 'urlNotHttps'
  | 'urlNotWeb'
  | 'urlHasFragment'
  | 'urlHasCredentials'
  | 'urlHasWildcard'
  | 'urlNotEncoded'
  | 'originHasPath'
  | 'schemeNotAnApps';

function parseWebUrl(text: string, allowed: 'secure' | 'any'): URL | UrlProblem {
  if (text.length > MAX_URL_LENGTH) return 'urlTooLong';
  // The URL parser forgives "https:host", backslashes and inner tabs, which other parsers read differently.
  const url = /^[a-z][a-z0-9+.-]*:\/\/[^/\\][^\\\p{Cc}]*$/iu.test(text) ? URL.parse(text) : null;
  if (!url) return 'urlMalformed';
  if (url.protocol !== 'https:' && url.protocol !== 'http:') return allowed === 'any' ? 'urlNotWeb' : 'urlNotHttps';
  if (allowed === 'secure' && url.protocol === 'http:' && !isLoopbackHost(url.hostname)) return 'urlNotHttps';
  if (url.username || url.password) return 'urlHasCredentials';
  return url.hostname.includes('*') ? 'urlHasWildcard' : url;
}

/** What every return URL must be, since it goes into a `Location` header as it stands. */
export function returnUrlShapeProblem(text: string): UrlProblem | undefined {
  if (text.length > MAX_URL_LENGTH) return 'urlTooLong';
  // RFC 6749 §3.1.2: the answer itself may need the fragment.
  if (text.includes('#')) return 'urlHasFragment';
  return /[^!-~]/.test(text) ? 'urlNotEncoded' : undefined;
}

/** Only spaces around it are dropped: a client must send these very characters. */
export function checkReturnUrl(typed: string): Checked<UrlProblem> {
  const value = typed.trim();
  const url = parseWebUrl(value, 'secure');
  const problem = typeof url === 'string' ? url : returnUrlShapeProblem(value);
  return problem ? { problem } : { value };
}

/** What a browser or the system runs, shows or fetches by itself, and so can be no app's own scheme. */
const BROWSERS_SCHEMES = new RegExp(
  `^(${`javascript vbscript data blob file filesystem about view-source jar intent s?ftps? wss? mailto localhost [^:]*http[^:]*
    (google)?chromes? microsoft-edge firefox(-\\w+)? opera brave search(-ms)? ms-(msdt|officecmd|word|excel|powerpoint|appinstaller)`.replace(
    /\s+/g,
    '|',
  )}):`,
  'i',
);

/** Desktop apps have schemes such as `vscode:`, whatever RFC 8252 §7.1 advises. */
export function checkNativeReturnUrl(typed: string): Checked<UrlProblem> {
  const value = typed.trim();
  if (/^https?:/i.test(value)) return checkReturnUrl(value);
  if (!/^[a-z][a-z0-9+.-]+:\//i.test(value) || BROWSERS_SCHEMES.test(value) || !URL.canParse(value))
    return { problem: 'schemeNotAnApps' };
  const problem = returnUrlShapeProblem(value);
  return problem ? { problem } : { value };
}

export function isWebUrl(url: string): boolean {
  return /^https?:/i.test(url);
}

/** Gives the origin as a browser spells it: lower case, no trailing slash, no default port. */
export function checkOrigin(typed: string): Checked<UrlProblem> {
  const url = parseWebUrl(typed.trim(), 'secure');
  if (typeof url === 'string') return { problem: url };
  return url.pathname !== '/' || url.search || url.hash ? { problem: 'originHasPath' } : { value: url.origin };
}

export function checkPrivacyUrl(typed: string): Checked<UrlProblem> {
  const url = parseWebUrl(typed.trim(), 'any');
  return typeof url === 'string' ? { problem: url } : { value: url.href };
}
