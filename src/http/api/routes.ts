import type { FastifyInstance } from 'fastify';
import type { HttpDeps } from '../requests/deps.js';
import { addDoctorRoute } from './doctor.js';
import { addEndpoint, type BusyEndpoint } from './endpoint.js';
import { addHealthRoutes } from './health.js';
import { addOpenIdRoutes } from './openid.js';
import { profileEndpoints } from './profile.js';
import { addRegistrationRoutes } from './registration.js';
import { addTokenRoutes, tokenEndpoints } from './token.js';

/** Everything that programs call. */
export function addApiRoutes(app: FastifyInstance, deps: HttpDeps): void {
  addHealthRoutes(app, deps);
  addDoctorRoute(app, deps);
  addOpenIdRoutes(app, deps);
  addTokenRoutes(app, deps);
  for (const endpoint of busyEndpoints(deps)) addEndpoint(app, endpoint);
  addRegistrationRoutes(app, deps);
}

export function busyEndpoints(deps: HttpDeps): BusyEndpoint[] {
  return [...profileEndpoints(deps), ...tokenEndpoints(deps)];
}
