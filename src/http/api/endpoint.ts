import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { OAuthError } from '../../oauth/errors.js';
import { corsHeaders, preflightHeaders, uncachedHeaders } from '../requests/answers.js';

export interface Endpoint {
  method: 'GET' | 'POST' | ('GET' | 'POST' | 'PUT' | 'DELETE')[];
  path: string;
  /** Whether scripts on other origins may call it. */
  cors: boolean;
  faultCode?: 'ServerError';
  answer(request: FastifyRequest, reply: FastifyReply): Promise<unknown>;
}

const METHODS: HTTPMethods[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** Adds a protocol route with all that goes with one: its headers, its preflight and its 405. */
export function addEndpoint(app: FastifyInstance, { method, path, cors, faultCode, answer }: Endpoint): void {
  const taken: string[] = [method].flat();
  const allowed = taken.join(', ');
  const headers = cors ? { ...uncachedHeaders, ...corsHeaders } : uncachedHeaders;

  app.route({
    method: METHODS,
    url: path,
    config: { faultCode },
    onRequest(request, reply, done) {
      reply.headers(headers).header('x-amzn-RequestId', request.id);
      done();
    },
    handler(request, reply) {
      if (taken.includes(request.method === 'HEAD' ? 'GET' : request.method)) return answer(request, reply);
      if (cors && request.method === 'OPTIONS')
        return reply.code(204).headers(preflightHeaders).header('access-control-allow-methods', allowed).send();
      reply.header('allow', allowed);
      throw new OAuthError('invalid_request', `This endpoint takes ${allowed}, not ${request.method}.`, {
        status: 405,
      });
    },
  });
}
