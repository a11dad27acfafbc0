import { isDocumentId } from '../../apps/self-registration.js';
import { NoDestinationError } from '../authorize/destination.js';
import type { OAuthDeps } from '../deps.js';
import { invalidClient, OAuthError } from '../errors.js';
import type { DocumentProblem } from './documents.js';

// Where a request may name a metadata document. What fetches one is loaded only then.

async function problemWith(deps: OAuthDeps, clientId: string, address: string): Promise<DocumentProblem | undefined> {
  return isDocumentId(deps, clientId)
    ? (await import('./documents.js')).refreshDocument(deps, clientId, address)
    : undefined;
}

export async function refreshDocumentForLogin(deps: OAuthDeps, clientId: string, address: string): Promise<void> {
  const problem = await problemWith(deps, clientId, address);
  if (problem) throw new NoDestinationError('badDocument', 'client_id', { received: clientId, reason: problem.reason });
}

/** A client that has worked is told to try again, so that it keeps its tokens. */
export async function refreshDocumentForCall(deps: OAuthDeps, clientId: string, address: string): Promise<void> {
  const problem = await problemWith(deps, clientId, address);
  if (!problem) return;
  const hint = `The metadata document at this client_id cannot be used. ${problem.reason}`;
  throw problem.hadCopy
    ? new OAuthError('temporarily_unavailable', hint, { retryAfterSeconds: 60 })
    : invalidClient(hint);
}
