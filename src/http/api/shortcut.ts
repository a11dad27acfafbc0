import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import proxyAddress from '@fastify/proxy-addr';
import { errorAnswerOf } from '../requests/answers.js';
import type { HttpDeps } from '../requests/deps.js';
import { MAX_BODY_BYTES } from '../requests/failures.js';
import type { Incoming } from '../requests/incoming.js';
import { logRequest } from '../requests/log.js';
import { noteApiRefusal } from './blame.js';
import { type BusyEndpoint, headersOf } from './endpoint.js';

// The usual requests to the busy endpoints are answered here, with the same functions but ahead of Fastify, whose hooks
// cost as much as a token check. Any other request goes through Fastify, which has these endpoints too.

const USUAL_TYPE = /^application\/x-www-form-urlencoded(; ?charset=utf-8)?$/i;

interface Route {
  endpoint: BusyEndpoint;
  options: Incoming['routeOptions'];
  /** Names and values in turn, which Node writes soonest. */
  headers: string[];
}

type AddressOf = (request: IncomingMessage) => string;

class PlainRequest implements Incoming {
  readonly id: string = randomUUID();
  readonly method: string;
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  readonly routeOptions: Incoming['routeOptions'];
  body: Buffer | undefined;
  failure: string | undefined;
  readonly #raw: IncomingMessage;
  readonly #addressOf: AddressOf;

  constructor(raw: IncomingMessage, { endpoint, options }: Route, addressOf: AddressOf) {
    this.method = endpoint.method;
    this.url = endpoint.path;
    this.headers = raw.headers;
    this.routeOptions = options;
    this.#raw = raw;
    this.#addressOf = addressOf;
  }

  get ip(): string {
    return this.#addressOf(this.#raw);
  }
}

/** Returns false, and has touched nothing, for a request that it does not take. */
export function shortcutTo(
  deps: HttpDeps,
  endpoints: BusyEndpoint[],
): (raw: IncomingMessage, response: ServerResponse) => boolean {
  const routes = new Map(
    endpoints.flatMap((endpoint) => pathsOf(deps, endpoint).map((path) => [path, routeOf(endpoint)])),
  );
  const isTrusted = proxyAddress.compile(deps.trustedProxies);
  const addressOf: AddressOf = (raw) => proxyAddress(raw, isTrusted);

  return (raw, response) => {
    const route = routes.get(raw.url ?? '');
    if (!route || raw.method !== route.endpoint.method || !isUsual(raw)) return false;
    const request = new PlainRequest(raw, route, addressOf);
    const began = performance.now();
    if (raw.method === 'GET') answer(deps, route, request, response, began);
    else {
      const chunks: Buffer[] = [];
      raw.on('data', (chunk: Buffer) => chunks.push(chunk));
      raw.on('end', () => {
        request.body = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
        answer(deps, route, request, response, began);
      });
    }
    return true;
  };
}

/** A proxy may pass the public URL's path on, or strip it. */
function pathsOf({ site }: HttpDeps, { path }: BusyEndpoint): string[] {
  return site.basePath && path.startsWith(site.basePath) ? [site.basePath + path] : [path, site.basePath + path];
}

function routeOf(endpoint: BusyEndpoint): Route {
  return {
    endpoint,
    options: { url: endpoint.path, config: { faultCode: endpoint.faultCode } },
    headers: Object.entries({ ...headersOf(endpoint), 'content-type': 'application/json; charset=utf-8' }).flat(),
  };
}

/** No body, or a form whose stated length is within the limit. Node holds a request to that length. */
function isUsual({ method, headers }: IncomingMessage): boolean {
  if (headers['transfer-encoding'] !== undefined) return false;
  if (method === 'GET') return headers['content-length'] === undefined;
  return USUAL_TYPE.test(headers['content-type'] ?? '') && Number(headers['content-length']) <= MAX_BODY_BYTES;
}

/** It never rejects. */
async function answer(
  deps: HttpDeps,
  route: Route,
  request: Incoming,
  response: ServerResponse,
  began: number,
): Promise<void> {
  let [statusCode, headers, json] = [200, route.headers, ''];
  try {
    json = JSON.stringify(await route.endpoint.answer(request));
  } catch (error) {
    await noteApiRefusal(deps, request, error);
    const refusal = errorAnswerOf(deps, request, error);
    statusCode = refusal.status;
    headers = [...headers, ...Object.entries(refusal.headers).flat()];
    json = JSON.stringify(refusal.body);
  }
  response
    .writeHead(statusCode, [...headers, 'x-amzn-requestid', request.id, 'content-length', Buffer.byteLength(json)])
    .end(json);
  logRequest(deps, request, { statusCode, elapsedTime: performance.now() - began });
}
