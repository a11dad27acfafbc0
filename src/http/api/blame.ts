import { RateExceededError } from '../../oauth/clients/call-rates.js';
import { clientNamedBy } from '../../oauth/clients/naming.js';
import { OAuthError } from '../../oauth/errors.js';
import type { Client } from '../../store/apps/clients.js';
import { noteRefusal, traceOf } from '../requests/app-failures.js';
import type { HttpDeps } from '../requests/deps.js';
import type { Incoming } from '../requests/incoming.js';
import { accessTokenOf, clientRequestOf } from './credentials.js';

/** Shows a refused API call to the developers of the client that it named, if it named one. */
export async function noteApiRefusal(deps: HttpDeps, request: Incoming, error: unknown): Promise<void> {
  if (!(error instanceof OAuthError) || error.code === 'authorization_pending') return;
  if (error instanceof RateExceededError) {
    const failure = { ...traceOf(request), error: error.code, cause: error.impersonal };
    return deps.activity.notePastRate(error.applicationId, failure);
  }
  // The request may be too broken to read, which is no reason for a second error.
  const client = await clientOf(deps, request).catch(() => undefined);
  if (client) noteRefusal(deps, request, client, error);
}

async function clientOf(deps: HttpDeps, request: Incoming): Promise<Client | undefined> {
  return clientNamedBy(deps, clientRequestOf(deps, request), () => accessTokenOf(deps, request).token);
}
