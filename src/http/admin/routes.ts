import type { FastifyInstance } from 'fastify';
import type { HttpDeps } from '../requests/deps.js';
import { adminRouter } from './calls.js';
import { addLoginRequestRoutes } from './login-requests.js';
import { addUserRoutes } from './users.js';

/** The operator's API, under /admin/v1. */
export function addAdminRoutes(app: FastifyInstance, deps: HttpDeps): void {
  const add = adminRouter(app, deps);
  addLoginRequestRoutes(add);
  addUserRoutes(add);
}
