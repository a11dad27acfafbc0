import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { SECOND } from '../../platform/clock.js';
import { reachesAdmin } from '../requests/deps.js';
import { assetsOf } from '../ui/brand/assets.js';
import { type PageContext, PageProvider } from '../ui/context.js';
import { formToken } from './csrf.js';
import { keepingLanguage } from './language.js';
import { pageToReturnTo, type Visit } from './visit.js';

const POLICY = "default-src 'none'; style-src 'self'; script-src 'self'; base-uri 'none'; frame-ancestors 'none'";
const POLICY_WITH_OWN_STYLES = `${POLICY}; img-src 'self' data:; font-src 'self' data:`;

// Three usual headers are left out on purpose. CSP `form-action` would block a return URL that redirects again,
// `Cross-Origin-Opener-Policy` would cut a popup off from its opener, and `no-referrer` would send `Origin: null`.
const pageHeaders: Record<string, string> = {
  'cache-control': 'no-store',
  pragma: 'no-cache',
  'content-security-policy': `${POLICY}; img-src 'self'`,
  'referrer-policy': 'strict-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
};

function withPageHeaders({ deps, request, reply }: Visit): FastifyReply {
  if (deps.site.secure) reply.header('strict-transport-security', 'max-age=31536000');
  reply.headers(pageHeaders);
  if (deps.brand.styles !== undefined) reply.header('content-security-policy', POLICY_WITH_OWN_STYLES);
  return reply.header('x-amzn-RequestId', request.id);
}

export function sendPage(visit: Visit, page: VNode, status: number = 200): FastifyReply {
  const { deps, request, reply } = visit;
  const isAtAdminPort = deps.adminPort !== undefined && reachesAdmin(deps, request.raw);
  const { offered } = deps.languages;
  const context: PageContext = {
    text: visit.text,
    brand: deps.brand,
    assets: assetsOf(deps),
    usersToPick: deps.testServer?.usersToPick,
    basePath: deps.site.basePath,
    href: (path) => deps.site.basePath + keepingLanguage(visit, path),
    switcher: visit.wishes && offered.length > 1 ? { offered, pageToReturnTo: () => pageToReturnTo(visit) } : undefined,
    publicUrlInDoubt:
      !deps.testServer && !isAtAdminPort && (deps.site.secure || `http://${request.headers.host}` !== deps.site.origin)
        ? deps.issuer
        : undefined,
    formToken: () => formToken(deps, request, reply),
  };
  const html = renderToString(<PageProvider value={context}>{page}</PageProvider>);
  return withPageHeaders(visit)
    .header('content-language', visit.text.language)
    .code(status)
    .type('text/html; charset=utf-8')
    .send(`<!doctype html>${html}`);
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
  return redirect(visit, visit.deps.site.basePath + keepingLanguage(visit, path));
}
