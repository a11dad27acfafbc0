import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { OAuthError } from '../../oauth/errors.js';
import { corsHeaders, preflightHeaders, uncachedHeaders } from './answers.js';

export interface Endpoint {
  method: 'GET' | 'POST' | ['GET', 'POST'];
  path: string;
  /** Whether scripts on other origins may call it. */
  cors: boolean;
  faultCode?: 'ServerError';
  answer(request: FastifyRequest, reply: FastifyReply): Promise<unknown>;
}

const METHODS: HTTPMethods[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** Adds a protocol route with all that goes with one: its headers, its second spelling, its preflight and its 405. */
export function addEndpoint(app: FastifyInstance, { method, path, cors, faultCode, answer }: Endpoint): void {
  const taken: string[] = [method].flat();
  const allowed = taken.join(', ');
  const headers = cors ? { ...uncachedHeaders, ...corsHeaders } : uncachedHeaders;
  const onRequest = (request: FastifyRequest, reply: FastifyReply, done: () => void): void => {
    reply.headers(headers).header('x-amzn-RequestId', request.id);
    done();
  };
  const answerOtherMethod = async (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
    if (cors && request.method === 'OPTIONS') {
      return reply.code(204).headers(preflightHeaders).header('access-control-allow-methods', allowed).send();
    }
    reply.header('allow', allowed);
    throw new OAuthError('invalid_request', `This endpoint takes ${allowed}, not ${request.method}.`, { status: 405 });
  };

  for (const url of new Set([path, path.replace('/auth/o2/', '/auth/O2/')])) {
    app.route({ method, url, onRequest, config: { faultCode }, handler: answer });
    app.route({
      method: METHODS.filter((other) => !taken.includes(other)),
      url,
      onRequest,
      handler: answerOtherMethod,
    });
  }
}
