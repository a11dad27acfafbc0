import { randomUUID } from 'node:crypto';
import type { RequestListener } from 'node:http';
import Fastify, { type FastifyInstance } from 'fastify';
import { MAX_ACCOUNT_ID_LENGTH } from '../platform/limits.js';
import { noteApiRefusal } from './api/blame.js';
import { addApiRoutes, busyEndpoints } from './api/routes.js';
import { shortcutTo } from './api/shortcut.js';
import { corsHeaders, sendApiError } from './requests/answers.js';
import { dropForwardedPorts } from './requests/client-address.js';
import { type HttpDeps, reachesAdmin } from './requests/deps.js';
import { MAX_BODY_BYTES } from './requests/failures.js';
import { logRequest } from './requests/log.js';
import { FORM } from './requests/params.js';
import { routedUrlOf } from './requests/routed-url.js';
import type { TestKit } from './test-kit.js';

const ADMIN_PATH = /^\/+admin\/v1(\/|\?|$)/;
/** An account id, with each of its bytes percent-encoded. */
const MAX_PATH_PART = 9 * MAX_ACCOUNT_ID_LENGTH;

export interface App {
  handle: RequestListener;
  close(): Promise<void>;
}

/** The API, and behind it the pages and the admin API. Each of those is loaded at its first request, and not at the start. */
export async function buildApp(deps: HttpDeps, testKit?: TestKit): Promise<App> {
  const later: { pages?: Promise<FastifyInstance>; admin?: Promise<FastifyInstance> } = {};
  const api = newFastify(deps, testKit, {
    async defaultRoute(request, response) {
      const part = isForAdmin(deps, request.url) && reachesAdmin(deps, request) ? 'admin' : 'pages';
      later[part] ??= (part === 'admin' ? buildAdminApi : buildPages)(deps, testKit);
      (await later[part]).routing(request, response);
    },
  });
  api.setErrorHandler(async (error, request, reply) => {
    await noteApiRefusal(deps, request, error);
    return sendApiError(deps, request, reply, error);
  });
  addApiRoutes(api, deps);
  testKit?.addEndpoints?.(api, deps);
  await api.ready();
  // The test kit's faults and its log of requests are hooks of Fastify's.
  const shortcut = testKit ? undefined : shortcutTo(deps, busyEndpoints(deps));

  return {
    handle(request, response) {
      if (deps.trustedProxies.length > 0) dropForwardedPorts(request);
      if (!shortcut?.(request, response)) api.routing(request, response);
    },
    async close() {
      await Promise.all([api.close(), ...Object.values(later).map(async (part) => (await part).close())]);
    },
  };
}

function isForAdmin({ site }: HttpDeps, url: string = ''): boolean {
  return [url, url.replace(site.basePath, '')].some((path) => ADMIN_PATH.test(path));
}

async function buildAdminApi(deps: HttpDeps, testKit: TestKit | undefined): Promise<FastifyInstance> {
  const app = newFastify(deps, testKit, { maxParamLength: MAX_PATH_PART });
  app.setErrorHandler((error, request, reply) => sendApiError(deps, request, reply, error));
  (await import('./admin/routes.js')).addAdminRoutes(app, deps);
  await app.ready();
  return app;
}

async function buildPages(deps: HttpDeps, testKit: TestKit | undefined): Promise<FastifyInstance> {
  const app = newFastify(deps, testKit);
  app.setErrorHandler((error, request, reply) => sendApiError(deps, request, reply, error));
  (await import('./pages.js')).addPages(app, deps, testKit);
  await app.ready();
  return app;
}

function newFastify(
  deps: HttpDeps,
  testKit: TestKit | undefined,
  routerOptions: { defaultRoute?: RequestListener; maxParamLength?: number } = {},
): FastifyInstance {
  const app = Fastify({
    bodyLimit: MAX_BODY_BYTES,
    genReqId: () => randomUUID(),
    // No route has a schema, and loading the stock compilers would take a third of the start.
    schemaController: { compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas } },
    trustProxy: deps.trustedProxies.length > 0 && deps.trustedProxies,
    // Routes read the raw query themselves, to see repeats and to keep `state` byte for byte.
    routerOptions: { querystringParser: () => ({}), ...routerOptions },
    rewriteUrl: (request) => routedUrlOf(app, deps.site.basePath, request),
    frameworkErrors(error, request, reply) {
      if (!isForAdmin(deps, request.url)) reply.headers(corsHeaders);
      logRequest(deps, request, sendApiError(deps, request, reply, error));
    },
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
  testKit?.addHooks(app, deps);
  return app;
}

function noSchemas(): never {
  throw new Error('Routes check their own input, and take no schema.');
}
