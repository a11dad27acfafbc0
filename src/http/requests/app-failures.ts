import type { FastifyRequest } from 'fastify';
import type { NoDestinationError } from '../../oauth/authorize/destination.js';
import { causes, differences } from '../../oauth/authorize/destination-causes.js';
import type { ErrorCode } from '../../oauth/error-table.js';
import type { OAuthError } from '../../oauth/errors.js';
import type { Client } from '../../store/apps/clients.js';
import type { HttpDeps } from './deps.js';

/** These are the protocol at work, and no mistake of the developer's. */
const expected: ErrorCode[] = ['authorization_pending', 'access_denied', 'login_required', 'consent_required'];

/** Adds a refusal to the list that the application's developers see. */
export function noteRefusal(deps: HttpDeps, request: FastifyRequest, client: Client, error: OAuthError): void {
  if (!expected.includes(error.code)) note(deps, request, client, error.code, error.impersonal);
}

/** Says how the URL differed, but never what it was: anyone can send one, with anything in it. */
export function noteNoDestination(
  deps: HttpDeps,
  request: FastifyRequest,
  { problem, parameter, details }: NoDestinationError,
): void {
  const cause = [causes[problem](parameter), details.difference && differences[details.difference]]
    .filter(Boolean)
    .join(' ');
  if (details.client) note(deps, request, details.client, parameter, cause);
}

function note(deps: HttpDeps, request: FastifyRequest, client: Client, error: string, cause: string): void {
  deps.activity.noteFailure(client.application.id, { ...traceOf(request), error, cause });
}

export function traceOf(request: FastifyRequest): { requestId: string; route: string } {
  return { requestId: request.id, route: `${request.method} ${request.routeOptions.url}` };
}
