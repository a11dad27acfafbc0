import type { FastifyInstance, FastifyRequest } from 'fastify';
import { bodyParams, rawQuery } from '../http/requests/params.js';
import type { Clock } from '../platform/clock.js';
import { endpointOfRoute } from './endpoints.js';
import type { RecordedRequest } from './types.js';

const MAX_KEPT = 5000;
const NOT_FROM_THE_APP = /^\/(_mock\b|favicon\.ico)/;

export function paramsIn(query: string): Record<string, string> {
  return Object.fromEntries(new URLSearchParams(query));
}

function readableBody(request: FastifyRequest): string {
  try {
    return bodyParams(request).toQuery();
  } catch {
    return '';
  }
}

/** Calls to the endpoints, and to paths that do not exist. The forms of Foyer's own pages are left out. */
export class RequestLog {
  readonly #records: RecordedRequest[] = [];

  add(record: RecordedRequest): void {
    if (this.#records.push(record) > MAX_KEPT) this.#records.shift();
  }

  all(): RecordedRequest[] {
    return structuredClone(this.#records);
  }

  listenTo(app: FastifyInstance, clock: Clock): void {
    const records = new WeakMap<FastifyRequest, RecordedRequest>();
    app.addHook('onRequest', async (request) => {
      const { method, originalUrl: url, headers, routeOptions } = request;
      const endpoint = endpointOfRoute(routeOptions.url) ?? null;
      if (!endpoint && (routeOptions.url !== undefined || NOT_FROM_THE_APP.test(url))) return;
      const [path = ''] = url.split('?');
      const params = paramsIn(rawQuery(request));
      const record = {
        endpoint,
        method,
        path,
        headers: { ...headers },
        params,
        body: '',
        status: null,
        at: clock.now(),
      };
      records.set(request, record);
      this.add(record);
    });
    app.addHook('preValidation', async (request) => {
      const record = records.get(request);
      if (!record || !Buffer.isBuffer(request.body)) return;
      record.body = request.body.toString();
      record.params = { ...record.params, ...paramsIn(readableBody(request)) };
    });
    // Before the answer leaves, so that a test which has it also finds its status here.
    app.addHook('onSend', async (request, reply) => {
      const record = records.get(request);
      if (record) record.status = reply.statusCode;
    });
  }
}
