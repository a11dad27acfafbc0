import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, HTTPMethods } from 'fastify';

/** The pages whose addresses people type, and their tabs. */
const TYPED_WITH_A_SLASH = /^(\/(?:account|console|admin)(?:\/[a-z-]+)?)\/(?=\?|$)/;

/** Some proxies pass the public URL's path on, and some strip it. Both work. */
export function routedUrlOf(app: FastifyInstance, basePath: string, { method, url = '/' }: IncomingMessage): string {
  if (!basePath || !url.startsWith(basePath)) return inOneSpelling(url);
  const rest = url.slice(basePath.length);
  const stripped = inOneSpelling(rest === '' || rest.startsWith('?') ? `/${rest}` : rest);
  const isRoute = stripped.startsWith('/') && app.findRoute({ method: method as HTTPMethods, url: stripped });
  return isRoute ? stripped : inOneSpelling(url);
}

/** LWA's clients call both /auth/o2/ and /auth/O2/, and an issuer typed with a trailing slash doubles the first one. */
function inOneSpelling(url: string): string {
  if (url.startsWith('//')) return inOneSpelling(url.replace(/^\/+/, '/'));
  return url.startsWith('/auth/O2/') ? url.replace('O', 'o') : url.replace(TYPED_WITH_A_SLASH, '$1');
}
