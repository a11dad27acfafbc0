import type { FastifyReply, FastifyRequest } from 'fastify';
import { toSeconds } from '../../platform/clock.js';
import type { Site } from '../requests/deps.js';

type CookieName = 'session' | 'last' | 'browser' | 'language' | `form_${string}`;

/** Browsers let no other subdomain set a `__Host-` cookie, but allow the prefix only at the root path. */
function fullName(site: Site, name: CookieName): string {
  if (!site.secure) return `foyer_${name}`;
  return `${site.basePath ? '__Secure-' : '__Host-'}foyer_${name}`;
}

export function readCookie(site: Site, request: FastifyRequest, name: CookieName): string | undefined {
  return request.cookies[fullName(site, name)] || undefined;
}

export function readFormCookies(site: Site, request: FastifyRequest): string[] {
  const prefix = fullName(site, 'form_');
  return Object.entries(request.cookies).flatMap(([name, value]) => (name.startsWith(prefix) && value ? [value] : []));
}

/** Without a `life`, in milliseconds, the cookie ends when the browser closes. */
export function writeCookie(site: Site, reply: FastifyReply, name: CookieName, value: string, life?: number): void {
  reply.setCookie(fullName(site, name), value, {
    path: site.basePath || '/',
    httpOnly: true,
    // Not Strict: every login arrives from another site, and must find the user signed in.
    sameSite: 'lax',
    secure: site.secure,
    maxAge: life === undefined ? undefined : toSeconds(life),
  });
}

export function clearCookie(site: Site, reply: FastifyReply, name: CookieName): void {
  writeCookie(site, reply, name, '', 0);
}
