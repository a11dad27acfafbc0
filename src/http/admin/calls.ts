import type { FastifyInstance, FastifyRequest, HTTPMethods } from 'fastify';
import { UsernameTakenError } from '../../accounts/usernames.js';
import { invalidParameter, OAuthError } from '../../oauth/errors.js';
import type { OperatorDeps } from '../../operator/deps.js';
import { BadFieldError, ConflictError, NotFoundError } from '../../operator/refusals.js';
import { SECOND } from '../../platform/clock.js';
import { sameSecret } from '../../platform/crypto.js';
import { uncachedHeaders } from '../requests/answers.js';
import type { HttpDeps } from '../requests/deps.js';
import { bearerTokenOf } from '../requests/params.js';

const METHODS: HTTPMethods[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
const GUESSED = 'admin-key';

/** One request with a right key. */
export interface Call {
  deps: HttpDeps & OperatorDeps;
  request: FastifyRequest;
  path: Record<string, string>;
}

/** What it returns is the answer, and nothing is a 204. */
type Answer = (call: Call) => Promise<unknown>;

export type AddResource = (
  path: string,
  answers: Partial<Record<'GET' | 'POST' | 'PATCH' | 'DELETE', Answer>>,
  options?: { creates: true },
) => void;

/** No request gets past the key, whether or not its path exists. It sends no CORS header and reads no cookie. */
export function adminRouter(app: FastifyInstance, deps: HttpDeps): AddResource {
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(uncachedHeaders).header('x-amzn-RequestId', request.id);
    if (hasRightKey(deps, request)) return;
    reply.header('www-authenticate', 'Bearer realm="admin"');
    throw keyRefusal(deps, request);
  });
  app.setNotFoundHandler(() => {
    throw new OAuthError('not_found', 'There is no such endpoint.');
  });
  return (path, answers, options) =>
    app.route({
      method: METHODS,
      url: `/admin/v1${path}`,
      async handler(request, reply) {
        const answer = answers[(request.method === 'HEAD' ? 'GET' : request.method) as keyof typeof answers];
        if (!answer) {
          const allowed = Object.keys(answers).join(', ');
          reply.header('allow', allowed);
          throw new OAuthError('invalid_request', `This endpoint takes ${allowed}, not ${request.method}.`, {
            status: 405,
          });
        }
        const call = {
          deps: { ...deps, caller: { door: 'api' as const, address: request.ip } },
          request,
          path: request.params as Call['path'],
        };
        const body = await answer(call).catch(asProtocolError);
        return reply
          .code(body === undefined ? 204 : options?.creates && request.method === 'POST' ? 201 : 200)
          .send(body);
      },
    });
}

function hasRightKey({ adminKey }: HttpDeps, request: FastifyRequest): boolean {
  return adminKey !== undefined && sameSecret(bearerTokenOf(request) ?? '', adminKey);
}

/** The right key is never slowed: every login needs it, and a guesser may share the site's address. */
function keyRefusal({ secretGuesses, adminKey }: HttpDeps, request: FastifyRequest): OAuthError {
  const refuse = (description: string): OAuthError => new OAuthError('invalid_token', description, { status: 401 });
  if (!bearerTokenOf(request)) return refuse('Send the admin key as a Bearer header.');
  const wait = secretGuesses.waitFor(GUESSED, () => request.ip);
  if (wait > 0)
    return new OAuthError('too_many_requests', 'Too many wrong admin keys came from this address.', {
      retryAfterSeconds: Math.ceil(wait / SECOND),
    });
  secretGuesses.count(GUESSED, request.ip);
  return refuse(
    adminKey
      ? 'The admin key is wrong. Send the one in FOYER_ADMIN_KEY.'
      : 'This server has no admin key. Start it with FOYER_ADMIN_KEY.',
  );
}

function asProtocolError(error: unknown): never {
  if (error instanceof BadFieldError) throw invalidParameter(error.field, error.remedy);
  if (error instanceof UsernameTakenError)
    throw new OAuthError('conflict', `username cannot be used. ${error.message}`);
  if (error instanceof NotFoundError) throw new OAuthError('not_found', error.message);
  throw error instanceof ConflictError ? new OAuthError('conflict', error.message) : error;
}
