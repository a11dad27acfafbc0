import cookie from '@fastify/cookie';
import type { FastifyInstance } from 'fastify';
import type { HttpDeps } from '../deps.js';
import { addAssetRoutes } from './assets.js';
import { addAuthorizeRoutes } from './authorize.js';
import { addDeviceRoutes } from './device.js';
import { addErrorRoutes, sendErrorPage } from './errors.js';
import { addSignInRoutes } from './sign-in.js';
import { addSignUpRoutes } from './sign-up.js';
import { pageRouter } from './visit.js';

/** Everything that people see. Only these routes read cookies. */
export async function addPageRoutes(app: FastifyInstance, deps: HttpDeps): Promise<void> {
  await app.register(cookie);
  app.setErrorHandler((error, request, reply) => sendErrorPage({ deps, request, reply }, error));
  const pages = pageRouter(app, deps);
  addAssetRoutes(pages, deps.assets);
  addAuthorizeRoutes(pages);
  addSignInRoutes(pages);
  addSignUpRoutes(pages);
  addDeviceRoutes(pages);
  addErrorRoutes(pages);
}
