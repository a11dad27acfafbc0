import cookie from '@fastify/cookie';
import multipart from '@fastify/multipart';
import type { FastifyInstance } from 'fastify';
import { addAccountRoutes } from '../account/routes.js';
import { addConsoleRoutes } from '../console/routes.js';
import type { HttpDeps } from '../deps.js';
import type { TestKit } from '../test-kit.js';
import { addAssetRoutes } from './assets.js';
import { addAuthorizeRoutes } from './authorize.js';
import { addConfirmAddressRoutes } from './confirm-address.js';
import { addDeviceRoutes } from './device.js';
import { addErrorRoutes, sendErrorPage } from './errors.js';
import { addHomeRoute } from './home.js';
import { addLogoutRoutes } from './logout.js';
import { addOutcomeRoute } from './outcome.js';
import { pacePages } from './pacing.js';
import { addPasswordResetRoutes } from './password-reset.js';
import { addSecondFactorRoutes } from './second-factor.js';
import { addSignInRoutes } from './sign-in.js';
import { addSignUpRoutes } from './sign-up.js';
import { pageRouter, visitOf } from './visit.js';

/** Everything that people see. Only these routes read cookies. */
export async function addPageRoutes(app: FastifyInstance, deps: HttpDeps, testKit: TestKit | undefined): Promise<void> {
  // It counts on a timer, which a test that uses the kit may have stopped.
  if (!testKit) app.addHook('onRequest', pacePages());
  await app.register(cookie);
  await app.register(multipart, { throwFileSizeLimit: false });
  app.setErrorHandler((error, request, reply) => sendErrorPage(visitOf(deps, request, reply), error));
  const pages = pageRouter(app, deps);
  addAssetRoutes(pages);
  addAuthorizeRoutes(pages);
  addSignInRoutes(pages);
  addSignUpRoutes(pages);
  addSecondFactorRoutes(pages);
  addLogoutRoutes(pages);
  addDeviceRoutes(pages);
  addPasswordResetRoutes(pages);
  addConfirmAddressRoutes(pages);
  addOutcomeRoute(pages);
  addAccountRoutes(pages);
  addConsoleRoutes(pages);
  addHomeRoute(pages);
  addErrorRoutes(pages);
  testKit?.addPages?.(pages);
}
