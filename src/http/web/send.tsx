import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { withQuery } from '../../oauth/authorize/answer.js';
import { SECOND } from '../../platform/clock.js';
import { reachesAdmin } from '../requests/deps.js';
import { type PageContext, PageProvider } from '../ui/context.js';
import { formToken } from './csrf.js';
import type { Visit } from './visit.js';

// Three usual headers are left out on purpose. CSP `form-action` would block a return URL that redirects again,
// `Cross-Origin-Opener-Policy` would cut a popup off from its opener, and `no-referrer` would send `Origin: null`.
const pageHeaders: Record<string, string> = {
  'cache-control': 'no-store',
  pragma: 'no-cache',
  'content-security-policy':
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'",
  'referrer-policy': 'strict-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
};

function withPageHeaders({ deps, request, reply }: Visit): FastifyReply {
  if (deps.site.secure) reply.header('strict-transport-security', 'max-age=31536000');
  return reply.headers(pageHeaders).header('x-amzn-RequestId', request.id);
}

export function sendPage(visit: Visit, page: VNode, status: number = 200): FastifyReply {
  const { deps, request, reply } = visit;
  const isAtAdminPort = deps.adminPort !== undefined && reachesAdmin(deps, request.raw);
  const context: PageContext = {
    text: visit.text,
    brand: deps.brand,
    assets: deps.assets,
    usersToPick: deps.testServer?.usersToPick,
    href: (path) => deps.site.basePath + path,
    publicUrlInDoubt:
      !deps.testServer && !isAtAdminPort && (deps.site.secure || `http://${request.headers.host}` !== deps.site.origin)
        ? deps.issuer
        : undefined,
    formToken: () => formToken(deps, request, reply),
  };
  const html = renderToString(<PageProvider value={context}>{page}</PageProvider>);
  return withPageHeaders(visit).code(status).type('text/html; charset=utf-8').send(`<!doctype html>${html}`);
}

/** Shows a form again to someone who has to `wait`, in milliseconds, before another try. */
export function sendSlowedPage(visit: Visit, page: VNode, wait: number): FastifyReply {
  visit.reply.header('retry-after', Math.ceil(wait / SECOND));
  return sendPage(visit, page, 429);
}

export function sendDownload(visit: Visit, fileName: string, type: string, content: string | Readable): FastifyReply {
  return withPageHeaders(visit)
    .header('content-disposition', `attachment; filename="${fileName}"`)
    .type(`${type}; charset=utf-8`)
    .send(content);
}

/** RFC 9700 §4.12: after a POST only 303 makes sure that the browser does not send the password on. */
export function redirect(visit: Visit, url: string): FastifyReply {
  return withPageHeaders(visit).redirect(url, visit.request.method === 'POST' ? 303 : 302);
}

export function redirectToPage(visit: Visit, path: string): FastifyReply {
  return redirect(visit, visit.deps.site.basePath + path);
}

/** Adds to one of the operator's URLs, and leaves its own query and its fragment as they are. */
export function withParameter(url: string, name: string, value: string): string {
  const [start = '', ...fragment] = url.split('#');
  return [withQuery(start, `${name}=${encodeURIComponent(value)}`), ...fragment].join('#');
}
