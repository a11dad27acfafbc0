import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { HttpDeps } from '../http/deps.js';
import { withAuthorization } from '../http/pages/authorization-flow.js';
import { rawQuery } from '../http/request-params.js';
import type { ErrorCode } from '../oauth/error-table.js';
import { OAuthError } from '../oauth/errors.js';
import { type EndpointName, endpointOfRoute } from './endpoints.js';
import type { Input } from './inputs.js';

type PlannedFault = Input<'failNext'>;

function codeFor(status: number): ErrorCode {
  if (status === 429 || status === 503) return 'temporarily_unavailable';
  return status >= 500 ? 'server_error' : 'invalid_request';
}

function errorOf({ status, error, retryAfter }: PlannedFault): OAuthError | undefined {
  const code = error ?? (status === undefined ? undefined : codeFor(status));
  return code && new OAuthError(code, 'A test asked for this failure.', { status, retryAfterSeconds: retryAfter });
}

/** The failures that a test has asked for, met in the order that they were asked for. */
export class Faults {
  readonly #planned: PlannedFault[] = [];
  readonly #stopping: AbortController = new AbortController();

  add(fault: PlannedFault): void {
    this.#planned.push({ ...fault });
  }

  /** For a login with no browser, which can only meet a fault that is sent back to the app. */
  takeAuthorizeError(): OAuthError | undefined {
    const fault = this.#next('authorize')?.error ? this.#take('authorize') : undefined;
    return fault && errorOf(fault);
  }

  /** Drops the requests that a delay holds. */
  stop(): void {
    this.#stopping.abort();
  }

  applyTo(app: FastifyInstance, deps: HttpDeps): void {
    app.addHook('preHandler', async (request, reply) => {
      // A browser's preflight is not the call that the test means.
      const fault = request.method === 'OPTIONS' ? undefined : this.#take(endpointOfRoute(request.routeOptions.url));
      return fault && this.#meet(fault, deps, request, reply);
    });
  }

  async #meet(
    fault: PlannedFault,
    deps: HttpDeps,
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<FastifyReply | undefined> {
    const isCutShort = await sleep(fault.delayMs ?? 0, false, { signal: this.#stopping.signal }).catch(() => true);
    if (fault.drop || isCutShort) {
      reply.hijack().raw.destroy();
      return undefined;
    }
    const error = errorOf(fault);
    if (!error) return undefined;
    if (fault.endpoint !== 'authorize' || !fault.error) throw error;
    return withAuthorization({ deps, request, reply }, rawQuery(request), () => Promise.reject(error));
  }

  #next(endpoint: EndpointName | undefined): PlannedFault | undefined {
    return this.#planned.find((fault) => fault.endpoint === endpoint);
  }

  #take(endpoint: EndpointName | undefined): PlannedFault | undefined {
    const fault = this.#next(endpoint);
    if (fault && --fault.times === 0) this.#planned.splice(this.#planned.indexOf(fault), 1);
    return fault;
  }
}
