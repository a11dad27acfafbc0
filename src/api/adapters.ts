import type { Guard, Incoming } from './guard.js';
import { parseUrl } from './options.js';
import type { ExpressMiddleware, FastifyHook, NodeRequest } from './types.js';

export function fromWeb(request: Request): Incoming {
  return {
    source: request,
    method: request.method,
    path: new URL(request.url).pathname,
    authorization: request.headers.get('authorization') ?? '',
    proof: request.headers.get('dpop') ?? '',
  };
}

function fromNode(request: NodeRequest): Incoming {
  const target = request.originalUrl ?? request.url ?? '/';
  return {
    source: request,
    method: request.method ?? 'GET',
    path: parseUrl(target.startsWith('/') ? `http://localhost${target}` : target)?.pathname ?? '',
    authorization: String(request.headers.authorization ?? ''),
    proof: String(request.headers.dpop ?? ''),
  };
}

/** Gives the answer to send, or nothing once the request has its caller. */
async function admit(guard: Guard, request: NodeRequest, scopes: string[]): Promise<Response | undefined> {
  const caller = await guard(fromNode(request), scopes);
  if (caller instanceof Response) return caller;
  Object.assign(request, { caller });
  return undefined;
}

export function expressMiddleware(guard: Guard, scopes: string[]): ExpressMiddleware {
  return (request, response, next) => {
    admit(guard, request, scopes)
      .then(async (answer) => {
        if (!answer) return next();
        response.statusCode = answer.status;
        for (const [name, value] of answer.headers) response.setHeader(name, value);
        response.end(await answer.text());
      })
      .catch(next);
  };
}

export function fastifyHook(guard: Guard, scopes: string[]): FastifyHook {
  return async (request, reply) => {
    const answer = await admit(guard, request, scopes);
    if (!answer) return undefined;
    reply.code(answer.status);
    for (const [name, value] of answer.headers) reply.header(name, value);
    return reply.send((await answer.text()) as never);
  };
}
