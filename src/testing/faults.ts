import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { withAuthorization } from '../http/login/authorization-flow.js';
import type { HttpDeps } from '../http/requests/deps.js';
import { rawQuery } from '../http/requests/params.js';
import { visitOf } from '../http/web/visit.js';
import type { ErrorCode } from '../oauth/error-table.js';
import { OAuthError } from '../oauth/errors.js';
import { SetupError } from '../platform/setup-error.js';
import { type EndpointName, endpointOfRoute } from './endpoints.js';
import type { Input } from './inputs.js';

type PlannedFault = Input<'failNext'>;

function codeFor(status: number, endpoint: EndpointName): ErrorCode {
  if (status === 401)
    return ['profile', 'userInfo', 'tokenInfo'].includes(endpoint) ? 'invalid_token' : 'invalid_client';
  if (status === 403) return endpoint === 'profile' || endpoint === 'userInfo' ? 'insufficient_scope' : 'access_denied';
  if (status === 429 || status === 503) return 'temporarily_unavailable';
  return status >= 500 ? 'server_error' : 'invalid_request';
}

function errorOf({ endpoint, status, error, retryAfter }: PlannedFault): OAuthError | undefined {
  const code = error ?? (status === undefined ? undefined : codeFor(status, endpoint));
  // RFC 6750 §3.1, which userinfo alone follows.
  const usual = endpoint === 'userInfo' && code === 'invalid_token' ? 401 : undefined;
  return (
    code &&
    new OAuthError(code, 'A test asked for this failure.', { status: status ?? usual, retryAfterSeconds: retryAfter })
  );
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
    const fault = this.#take('authorize');
    if (fault && (!fault.error || fault.delayMs))
      throw new SetupError('The fault planned at authorize needs a browser. For signIn, give failNext an error alone.');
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
    if (fault.endpoint === 'userInfo' && error.code === 'invalid_token')
      reply.header('www-authenticate', 'Bearer error="invalid_token"');
    if (fault.endpoint !== 'authorize' || !fault.error) throw error;
    return withAuthorization(visitOf(deps, request, reply), rawQuery(request), () => Promise.reject(error));
  }

  #take(endpoint: EndpointName | undefined): PlannedFault | undefined {
    const fault = this.#planned.find((planned) => planned.endpoint === endpoint);
    if (fault && --fault.times === 0) this.#planned.splice(this.#planned.indexOf(fault), 1);
    return fault;
  }
}
