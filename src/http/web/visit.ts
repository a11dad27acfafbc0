import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Params } from '../../oauth/params.js';
import type { SpooledFile } from '../../platform/files/given-file.js';
import type { HttpDeps } from '../requests/deps.js';
import { bodyParams, queryParams } from '../requests/params.js';
import { checkFormIsOurs } from './csrf.js';
import { type Speaking, speakingTo } from './language.js';
import { readUpload, spoolUpload } from './upload.js';

/** One request for a page. */
export interface Visit extends Speaking {
  reply: FastifyReply;
}

export function visitOf(deps: HttpDeps, request: FastifyRequest, reply: FastifyReply): Visit {
  return { reply, ...speakingTo(deps, request) };
}

type Answer = Promise<FastifyReply>;

/** Calls `next` with what it has found out, or answers by itself. */
export type Guard<V, W> = (visit: V, next: (visit: W) => Answer) => Answer;

export interface PageRouter<V extends Visit = Visit> {
  get(path: string, show: (visit: V) => Answer): void;
  /** Every form goes through here or an upload, so none can miss the check against cross-site posts. */
  post(path: string, submit: (visit: V, form: Params) => Answer): void;
  /** For a form with a file, which is read only once every guard has let the visit through. */
  upload(path: string, submit: (visit: V, form: Params, file: Buffer | undefined) => Answer): void;
  /** The same, for files that are kept on disk. `submit` closes them. */
  largeUpload(
    path: string,
    maxBytes: number,
    submit: (visit: V, form: Params, files: Map<string, SpooledFile>) => Answer,
  ): void;
  /** Lets another site POST to a page. It is sent on as a GET, which unlike that POST carries our cookies. */
  acceptPost(path: string): void;
  /** A router for pages that need more, such as a signed-in user. */
  guarded<W extends Visit>(guard: Guard<V, W>): PageRouter<W>;
}

export function pageRouter(app: FastifyInstance, deps: HttpDeps): PageRouter {
  function behind<V extends Visit>(pass: Guard<Visit, V>): PageRouter<V> {
    return {
      get(path, show) {
        // Named here, since Fastify would add a second route for HEAD, and each one slows the start.
        app.route({
          method: ['GET', 'HEAD'],
          url: path,
          handler: (request, reply) => pass(visitOf(deps, request, reply), show),
        });
      },
      post(path, submit) {
        app.post(path, async (request, reply) => {
          const form = bodyParams(request);
          checkFormIsOurs(deps, request, form);
          return pass(visitOf(deps, request, reply), (visit) => submit(visit, form));
        });
      },
      upload(path, submit) {
        app.post(path, (request, reply) =>
          pass(visitOf(deps, request, reply), async (visit) => {
            const { form, file } = await readUpload(request);
            checkFormIsOurs(deps, request, form);
            return submit(visit, form, file);
          }),
        );
      },
      largeUpload(path, maxBytes, submit) {
        app.post(path, (request, reply) =>
          pass(visitOf(deps, request, reply), async (visit) => {
            const { form, files } = await spoolUpload(request, maxBytes, (sent) =>
              checkFormIsOurs(deps, request, sent),
            );
            return submit(visit, form, files);
          }),
        );
      },
      acceptPost(path) {
        app.post(path, async (request, reply) =>
          reply
            .header('cache-control', 'no-store')
            .redirect(`${deps.site.basePath}${path}?${bodyParams(request).toQuery()}`, 303),
        );
      },
      guarded: (guard) => behind((visit, next) => pass(visit, (passed) => guard(passed, next))),
    };
  }
  return behind((visit, next) => next(visit));
}

/** A segment that the route names, such as `code` in `/errors/:code`. */
export function pathPart({ request }: Visit, name: string): string {
  return (request.params as Record<string, string | undefined>)[name]?.replace(/\p{Cc}/gu, ' ') ?? '';
}

export function queryText({ request }: Visit, name: string): string {
  return queryParams(request).text(name);
}

/** The page to come back to: this one, or for an address that only takes a form, the nearest page above it. */
export function pageToReturnTo({ request }: Visit): string {
  // A request line may hold a whole URL, whose host must never end up in a link.
  const { pathname, search } = new URL(request.url, 'http://host');
  let path = pathname.replace(/^\/+/, '/');
  while (path !== '' && !request.server.findRoute({ method: 'GET', url: path })) path = path.replace(/\/[^/]*$/, '');
  return path === pathname ? path + search : path || '/';
}
