import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { OAuthError } from '../../oauth/errors.js';
import { corsHeaders, preflightHeaders, uncachedHeaders } from '../requests/answers.js';
import type { Incoming } from '../requests/incoming.js';

export interface Endpoint {
  method: 'GET' | 'POST' | ('GET' | 'POST' | 'PUT' | 'DELETE')[];
  path: string;
  /** Whether scripts on other origins may call it. */
  cors: boolean;
  faultCode?: 'ServerError';
  /** Besides those that every endpoint has. */
  headers?: Record<string, string>;
  answer(request: FastifyRequest, reply: FastifyReply): Promise<unknown>;
}

/** One that needs nothing of Fastify, so that its usual requests can take the shortcut. */
export interface BusyEndpoint extends Endpoint {
  method: 'GET' | 'POST';
  answer(request: Incoming): Promise<unknown>;
}

export function headersOf({ cors, headers }: Endpoint): Record<string, string> {
  return { ...uncachedHeaders, ...(cors && corsHeaders), ...headers };
}

const METHODS: HTTPMethods[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** Adds a protocol route with all that goes with one: its headers, its preflight and its 405. */
export function addEndpoint(app: FastifyInstance, endpoint: Endpoint): void {
  const { method, path, cors, faultCode, answer } = endpoint;
  const taken: string[] = [method].flat();
  const allowed = taken.join(', ');
  const headers = headersOf(endpoint);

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
