import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Params } from '../../oauth/params.js';
import type { HttpDeps } from '../deps.js';
import { bodyParams } from '../request-params.js';
import { checkFormIsOurs } from './csrf.js';

/** One request for a page. */
export interface Visit {
  deps: HttpDeps;
  request: FastifyRequest;
  reply: FastifyReply;
}

export type Show = (visit: Visit) => Promise<FastifyReply>;
export type Submit = (visit: Visit, form: Params) => Promise<FastifyReply>;

export interface PageRouter {
  get(path: string, show: Show): void;
  /** Every form goes through here, so none can miss the check against cross-site posts. */
  post(path: string, submit: Submit): void;
}

export function pageRouter(app: FastifyInstance, deps: HttpDeps): PageRouter {
  return {
    get(path, show) {
      app.get(path, (request, reply) => show({ deps, request, reply }));
    },
    post(path, submit) {
      app.post(path, async (request, reply) => {
        const form = bodyParams(request);
        checkFormIsOurs(deps, request, form);
        return submit({ deps, request, reply }, form);
      });
    },
  };
}

/** A segment that the route names, such as `code` in `/errors/:code`. */
export function pathPart({ request }: Visit, name: string): string {
  return (request.params as Record<string, string | undefined>)[name] ?? '';
}
