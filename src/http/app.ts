import { randomUUID } from 'node:crypto';
import type { RequestListener } from 'node:http';
import Fastify, { type FastifyInstance } from 'fastify';
import { OAuthError } from '../oauth/errors.js';
import { corsHeaders, sendApiError } from './api/answers.js';
import { noteApiRefusal } from './api/blame.js';
import { addApiRoutes } from './api/routes.js';
import { addPageRoutes } from './pages.js';
import { dropForwardedPorts } from './requests/client-address.js';
import type { HttpDeps } from './requests/deps.js';
import { MAX_BODY_BYTES } from './requests/failures.js';
import { logRequest } from './requests/log.js';
import { FORM } from './requests/params.js';
import { routedUrlOf } from './requests/routed-url.js';
import type { TestKit } from './test-kit.js';
import { sendUnknownPage } from './web/errors.js';
import { visitOf } from './web/visit.js';

export interface App {
  handle: RequestListener;
  close(): Promise<void>;
}

/** The API, and behind it the pages. Those are most of the routes, so they are set up at the first visit and not at the start. */
export async function buildApp(deps: HttpDeps, testKit?: TestKit): Promise<App> {
  let pages: Promise<FastifyInstance> | undefined;
  const api = newFastify(deps, testKit, {
    async defaultRoute(request, response) {
      pages ??= buildPages(deps, testKit);
      (await pages).routing(request, response);
    },
  });
  addApiRoutes(api, deps);
  testKit?.addEndpoints?.(api, deps);
  await api.ready();

  return {
    handle(request, response) {
      if (deps.trustedProxies.length > 0) dropForwardedPorts(request);
      api.routing(request, response);
    },
    async close() {
      await Promise.all([api.close(), (await pages)?.close()]);
    },
  };
}

async function buildPages(deps: HttpDeps, testKit: TestKit | undefined): Promise<FastifyInstance> {
  const app = newFastify(deps, testKit);
  app.setNotFoundHandler((request, reply) => {
    if (!/^\/(auth|user)\//i.test(request.url) && request.headers.accept?.includes('text/html')) {
      return sendUnknownPage(visitOf(deps, request, reply));
    }
    return sendApiError(
      deps,
      request,
      reply.headers(corsHeaders),
      new OAuthError('not_found', 'There is no such endpoint.'),
    );
  });
  await app.register(async (pages) => addPageRoutes(pages, deps, testKit)).ready();
  return app;
}

function newFastify(
  deps: HttpDeps,
  testKit: TestKit | undefined,
  fallback: { defaultRoute?: RequestListener } = {},
): FastifyInstance {
  const app = Fastify({
    bodyLimit: MAX_BODY_BYTES,
    genReqId: () => randomUUID(),
    // No route has a schema, and loading the stock compilers would take a third of the start.
    schemaController: { compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas } },
    trustProxy: deps.trustedProxies.length > 0 && deps.trustedProxies,
    // Routes read the raw query themselves, to see repeats and to keep `state` byte for byte.
    routerOptions: { querystringParser: () => ({}), ...fallback },
    rewriteUrl: (request) => routedUrlOf(app, deps.site.basePath, request),
    frameworkErrors: (error, request, reply) =>
      logRequest(deps, request, sendApiError(deps, request, reply.headers(corsHeaders), error)),
  }) as FastifyInstance;

  app.decorateRequest('failure', undefined);
  app.removeAllContentTypeParsers();
  // Fastify finds a parser by name far sooner than the one for any type.
  for (const type of [FORM, '*'])
    app.addContentTypeParser(type, { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  app.addHook('onResponse', (request, reply, done) => {
    logRequest(deps, request, reply);
    done();
  });
  app.setErrorHandler(async (error, request, reply) => {
    await noteApiRefusal(deps, request, error);
    return sendApiError(deps, request, reply, error);
  });
  testKit?.addHooks(app, deps);
  return app;
}

function noSchemas(): never {
  throw new Error('Routes check their own input, and take no schema.');
}
