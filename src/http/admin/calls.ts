import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { UsernameTakenError } from '../../accounts/usernames.js';
import { invalidParameter, OAuthError } from '../../oauth/errors.js';
import { BadFieldError, ConflictError, ForbiddenError, NotFoundError } from '../../operator/refusals.js';
import { MAX_LOGO_BYTES } from '../../platform/limits.js';
import { uncachedHeaders } from '../requests/answers.js';
import type { HttpDeps } from '../requests/deps.js';
import { jsonObjectOf, queryParams, rawQuery } from '../requests/params.js';
import { type Endpoint, type Group, statusOf } from './endpoint.js';
import { type Key, requireKey, requireRight } from './keys.js';
import { type Fields, refuseRoles, withoutReadOnly } from './sent-back.js';
import { inPlainMarks } from './shapes.js';

const METHODS: HTTPMethods[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** The endpoints share a path. Without a collection, any key will do. */
export type AddPath = (path: string, endpoints: Endpoint[], collection?: Group['collection']) => void;

/** No request gets past the key, whether or not its path exists. It sends no CORS header and reads no cookie. */
export function adminRouter(app: FastifyInstance, deps: HttpDeps): AddPath {
  app.decorateRequest('adminKey', null);
  const keyOf = (request: FastifyRequest): Key => request.getDecorator<Key>('adminKey');
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(uncachedHeaders).header('x-amzn-RequestId', request.id);
    request.setDecorator('adminKey', await requireKey(deps, request, reply));
  });
  app.setNotFoundHandler(() => {
    throw new OAuthError('not_found', 'There is no such endpoint.');
  });
  return (path, endpoints, collection) =>
    app.route({
      method: METHODS,
      url: `/admin/v1${path}`,
      ...(endpoints.some(({ takesImage }) => takesImage) && {
        bodyLimit: MAX_LOGO_BYTES,
        errorHandler: nameImageLimit,
      }),
      // Before the body is read.
      async onRequest(request, reply) {
        if (Object.values(request.params as Fields).includes(''))
          throw new OAuthError('not_found', 'The path has a slash with no id after it. Add the id, or drop the slash.');
        endpointFor(endpoints, request, reply);
        if (collection) requireRight(keyOf(request), collection, request.method);
      },
      async handler(request, reply) {
        const endpoint = endpointFor(endpoints, request, reply);
        const { name } = keyOf(request);
        const call = {
          deps: { ...deps, caller: { door: 'api' as const, address: request.ip, name: name && `key:${name}` } },
          path: request.params as Record<string, string>,
          query: endpoint.query?.read(queryOf(request)),
          body: undefined,
          bytes: bytesOf(request),
        };
        const reader = endpoints.find(({ method }) => method === 'GET');
        const current = async (): Promise<Fields> => ({ ...((await reader?.run(call)) as Fields | undefined) });
        const result = await bodyOf(request, endpoint, current)
          .then((body) => endpoint.run({ ...call, body }))
          .catch(asProtocolError);
        return reply.code(statusOf(endpoint)).send(endpoint.answer && result);
      },
    });
}

function endpointFor(endpoints: Endpoint[], { method }: FastifyRequest, reply: FastifyReply): Endpoint {
  const found = endpoints.find((endpoint) => endpoint.method === (method === 'HEAD' ? 'GET' : method));
  if (found) return found;
  const allowed = endpoints.map((endpoint) => endpoint.method).join(', ');
  reply.header('allow', allowed);
  throw new OAuthError('invalid_request', `This endpoint takes ${allowed}, not ${method}.`, { status: 405 });
}

function queryOf(request: FastifyRequest): Record<string, unknown> {
  const query = queryParams(request);
  return Object.fromEntries(
    [...new URLSearchParams(rawQuery(request)).keys()].map((name) => [name, query.optional(name)]),
  );
}

function bytesOf({ body }: FastifyRequest): Buffer {
  return Buffer.isBuffer(body) ? body : Buffer.alloc(0);
}

async function bodyOf(request: FastifyRequest, endpoint: Endpoint, current: () => Promise<Fields>): Promise<unknown> {
  const { method, body, bodyIsOptional } = endpoint;
  if (!body) return undefined;
  if (bodyIsOptional && bytesOf(request).length === 0) return body.read({});
  const given = jsonObjectOf(request, ['accountId', 'postalCode']);
  if (method === 'PATCH') return body.read(await withoutReadOnly(body, given, current));
  refuseRoles(given);
  return body.read(given);
}

function nameImageLimit(error: FastifyError): never {
  if (error.statusCode !== 413) throw error;
  throw new OAuthError('invalid_request', `The image is over the limit of ${MAX_LOGO_BYTES} bytes.`, { status: 413 });
}

function asProtocolError(error: unknown): never {
  if (error instanceof BadFieldError) throw invalidParameter(error.field, inPlainMarks(error.remedy));
  if (error instanceof UsernameTakenError)
    throw new OAuthError('conflict', `username cannot be used. ${error.message}`);
  if (error instanceof NotFoundError) throw new OAuthError('not_found', inPlainMarks(error.message));
  if (error instanceof ForbiddenError) throw new OAuthError('forbidden', inPlainMarks(error.message));
  throw error instanceof ConflictError ? new OAuthError('conflict', inPlainMarks(error.message)) : error;
}
