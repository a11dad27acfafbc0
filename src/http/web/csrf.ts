import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Params } from '../../oauth/params.js';
import { sameMac } from '../../platform/crypto.js';
import { randomSecret } from '../../platform/random.js';
import type { HttpDeps } from '../requests/deps.js';
import { readFormCookies, writeCookie } from './cookies.js';

export class ForeignFormError extends Error {
  override readonly name: string = 'ForeignFormError';
}

const issued = new WeakMap<FastifyRequest, string>();

/** The token for this browser's forms. It outlasts sign-ins, so that a form open in another tab keeps working. */
export function formToken(deps: HttpDeps, request: FastifyRequest, reply: FastifyReply): string {
  let secret = issued.get(request) ?? readFormCookies(deps.site, request)[0];
  if (!secret) {
    secret = randomSecret();
    issued.set(request, secret);
    // Tabs that open together each get a cookie. Under one name, the last would replace the others.
    writeCookie(deps.site, reply, `form_${secret.slice(0, 4)}`, secret);
  }
  return deps.keys.lookupHash('form', secret);
}

export function isOwnFormToken(deps: HttpDeps, request: FastifyRequest, token: string): boolean {
  return readFormCookies(deps.site, request).some((secret) => sameMac(token, deps.keys.lookupHash('form', secret)));
}

/** Two checks, since each has a gap: a sibling subdomain can plant a cookie, and old browsers send no origin. */
export function checkFormIsOurs(deps: HttpDeps, request: FastifyRequest, form: Params): void {
  if (!isOwnFormToken(deps, request, form.text('csrf')) || isFromElsewhere(deps, request)) throw new ForeignFormError();
}

function isFromElsewhere(deps: HttpDeps, { headers }: FastifyRequest): boolean {
  const fetchSite = headers['sec-fetch-site'];
  if (fetchSite !== undefined) return fetchSite !== 'same-origin' && fetchSite !== 'none';
  const { origin, host } = headers;
  return origin !== undefined && origin !== deps.site.origin && (deps.site.secure || origin !== `http://${host}`);
}

/** Whether a form came from one of our own pages, opened under another scheme or host than the public URL's. */
export function isAtOtherAddress({ site }: HttpDeps, { headers }: FastifyRequest): boolean {
  const origin = URL.parse(headers.origin ?? '');
  if (!origin || origin.origin === site.origin) return false;
  return (
    headers['sec-fetch-site'] === 'same-origin' ||
    origin.host === headers.host ||
    (origin.hostname === new URL(site.origin).hostname && headers['sec-fetch-site'] === undefined)
  );
}
