import { expressMiddleware, fastifyHook, fromWeb } from './adapters.js';
import { createGuard } from './guard.js';
import { readOptions, readScopes } from './options.js';
import type { ProtectApiOptions, ProtectedApi } from './types.js';

/** Checks the access tokens that Foyer issues for one API. It contacts Foyer only once a token comes. */
export function protectApi(options: ProtectApiOptions): ProtectedApi {
  const settings = readOptions(options);
  const guard = createGuard(settings);
  return {
    metadataPath: settings.metadataPath,
    check: async (request, scopes) => guard(fromWeb(request), readScopes(scopes)),
    express: (scopes) => expressMiddleware(guard, readScopes(scopes)),
    fastify: (scopes) => fastifyHook(guard, readScopes(scopes)),
  };
}
