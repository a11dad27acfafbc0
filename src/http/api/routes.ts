import type { FastifyInstance } from 'fastify';
import type { HttpDeps } from '../requests/deps.js';
import { addDoctorRoute } from './doctor.js';
import { addHealthRoutes } from './health.js';
import { addOpenIdRoutes } from './openid.js';
import { addProfileRoutes } from './profile.js';
import { addRegistrationRoutes } from './registration.js';
import { addTokenRoutes } from './token.js';

/** Everything that programs call. */
export function addApiRoutes(app: FastifyInstance, deps: HttpDeps): void {
  addHealthRoutes(app, deps);
  addDoctorRoute(app, deps);
  addOpenIdRoutes(app, deps);
  addTokenRoutes(app, deps);
  addProfileRoutes(app, deps);
  addRegistrationRoutes(app, deps);
}
