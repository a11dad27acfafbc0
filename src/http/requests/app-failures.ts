import type { NoDestinationError } from '../../oauth/authorize/destination.js';
import { causes, differences } from '../../oauth/authorize/destination-causes.js';
import type { ErrorCode } from '../../oauth/error-table.js';
import type { OAuthError } from '../../oauth/errors.js';
import type { FunnelStep } from '../../store/access/activity.js';
import type { Client } from '../../store/apps/clients.js';
import type { HttpDeps } from './deps.js';
import type { Incoming } from './incoming.js';
import { bodyParams } from './params.js';

/** These are the protocol at work, and no mistake of the developer's. */
const expected: ErrorCode[] = ['authorization_pending', 'access_denied', 'login_required', 'consent_required'];

/** Adds a refusal to the list that the application's developers see. */
export function noteRefusal(deps: HttpDeps, request: Incoming, client: Client, error: OAuthError): void {
  if (!expected.includes(error.code)) note(deps, request, client, error.code, error.impersonal);
}

/** Says how the URL differed, but never what it was: anyone can send one, with anything in it. */
export function noteNoDestination(
  deps: HttpDeps,
  request: Incoming,
  { problem, parameter, details }: NoDestinationError,
): void {
  const cause = [causes[problem](parameter), details.difference && differences[details.difference]]
    .filter(Boolean)
    .join(' ');
  if (details.client) note(deps, request, details.client, parameter, cause);
}

function note(deps: HttpDeps, request: Incoming, client: Client, error: string, cause: string): void {
  const step = error === 'slow_down' ? undefined : stepBlockedBy(request);
  const blocked = step && { clientRef: client.ref, step };
  deps.activity.noteFailure(client.application.id, { ...traceOf(request), error, cause, blocked });
}

const stepsByRoute: Record<string, FunnelStep> = {
  '/ap/oa': 'asked',
  '/auth/o2/par': 'asked',
  '/auth/o2/create/codepair': 'asked',
  '/ap/consent': 'allowed',
  '/auth/o2/token': 'exchanged',
  '/user/profile': 'used',
  '/ap/user/profile': 'used',
  '/auth/o2/tokeninfo': 'used',
  '/auth/o2/userinfo': 'used',
};

function stepBlockedBy(request: Incoming): FunnelStep | undefined {
  const step = stepsByRoute[request.routeOptions.url ?? ''];
  // These two are no part of a login.
  if (step === 'exchanged' && ['refresh_token', 'client_credentials'].includes(bodyParams(request).text('grant_type')))
    return undefined;
  return step;
}

export function traceOf(request: Incoming): { requestId: string; route: string } {
  return { requestId: request.id, route: `${request.method} ${request.routeOptions.url}` };
}
