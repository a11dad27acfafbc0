import cookie from '@fastify/cookie';
import multipart from '@fastify/multipart';
import type { FastifyInstance } from 'fastify';
import { OAuthError } from '../oauth/errors.js';
import { Uploads } from '../operator/transfer/uploads.js';
import { addAccountRoutes } from './account/routes.js';
import { addConsoleRoutes } from './console/routes.js';
import { sendToLinkProvider } from './login/outside/providers.js';
import { addLoginRoutes } from './login/routes.js';
import { askToSignIn } from './login/ways-in.js';
import { addOperatorRoutes } from './operator/routes.js';
import { corsHeaders, sendApiError } from './requests/answers.js';
import { type HttpDeps, reachesAdmin } from './requests/deps.js';
import { pacePages } from './requests/pacing.js';
import type { TestKit } from './test-kit.js';
import { addAssetRoutes } from './web/assets.js';
import { addErrorRoutes, sendErrorPage, sendUnknownPage } from './web/errors.js';
import { inEnglish } from './web/language.js';
import { signedIn, type UserVisit } from './web/signed-in.js';
import { pageRouter, type Visit, visitOf } from './web/visit.js';

/** Everything that people see. */
async function addPageRoutes(app: FastifyInstance, deps: HttpDeps, testKit: TestKit | undefined): Promise<void> {
  // It counts on a timer, which a test that uses the kit may have stopped.
  if (!testKit) app.addHook('onRequest', pacePages());
  // By the route that was found, so that no other spelling of its path gets past.
  if (deps.adminPort !== undefined)
    app.addHook('onRequest', (request, reply, next) =>
      request.routeOptions.url?.startsWith('/admin') && !reachesAdmin(deps, request.raw)
        ? reply.callNotFound()
        : next(),
    );
  await app.register(multipart, { throwFileSizeLimit: false });
  app.setErrorHandler((error, request, reply) => sendErrorPage(visitOf(deps, request, reply), error));
  const pages = pageRouter(app, deps);
  addAssetRoutes(pages);
  addLoginRoutes(pages);
  const usersPages = pages.guarded(signedIn(askToSignIn));
  addAccountRoutes(pages, usersPages, sendToLinkProvider);
  const englishPages = usersPages.guarded(inEnglish<UserVisit>);
  addConsoleRoutes(englishPages);
  const uploads = new Uploads();
  app.addHook('onClose', () => uploads.stop());
  addOperatorRoutes(englishPages, uploads);
  addErrorRoutes(pages.guarded(inEnglish<Visit>));
  testKit?.addPages?.(pages);
}

export function addPages(app: FastifyInstance, deps: HttpDeps, testKit: TestKit | undefined): void {
  app.register(cookie);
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
  app.register(async (pages) => addPageRoutes(pages, deps, testKit));
}
