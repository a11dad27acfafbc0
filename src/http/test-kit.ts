import type { FastifyInstance } from 'fastify';
import type { HttpDeps } from './requests/deps.js';
import type { PageContext } from './ui/context.js';
import type { PageRouter } from './web/visit.js';

/** Where the test kit joins in. No setting leads here. */
export interface TestKit {
  addHooks(app: FastifyInstance, deps: HttpDeps): void;
  addEndpoints?(app: FastifyInstance, deps: HttpDeps): void;
  addPages?(pages: PageRouter): void;
  usersToPick?: PageContext['usersToPick'];
}
