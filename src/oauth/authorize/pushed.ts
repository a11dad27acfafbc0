// RFC 9126: a client sends its request here first, and the browser carries only a name for it.

import { findHeldRequest, holdRequest } from '../../access/held-requests.js';
import { networkOf } from '../../access/throttle.js';
import { HOUR, SECOND, toSeconds } from '../../platform/clock.js';
import {
  type ClientRequest,
  identifyClient,
  requireAuthentication,
  requireNamedClient,
} from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import { invalidParameter, missingParameter, OAuthError } from '../errors.js';
import { Params } from '../params.js';
import { noteDroppedScopes } from '../scope-request.js';
import { readProof } from '../tokens/dpop.js';
import { type Destination, findDestination, NoDestinationError } from './destination.js';
import { queryOf, readAuthorizationRequest } from './request.js';
import { encodedStateIn } from './state.js';

const LIFE = 90 * SECOND;
const LOGIN_LIFE = HOUR;
const URI_START = 'urn:ietf:params:oauth:request_uri:';

export async function pushRequest(
  deps: OAuthDeps,
  request: ClientRequest,
): Promise<{ request_uri: string; expires_in: number }> {
  requireNamedClient(request);
  const caller = await identifyClient(deps, request);
  requireAuthentication(caller);
  const { client } = caller;
  // §2.1
  if (request.params.optional('request_uri'))
    throw invalidParameter('request_uri', 'A pushed request cannot have one.');
  // §3: a request object that was ignored would drop, unnoticed, whatever it asks for.
  if (request.params.optional('request'))
    throw new OAuthError('request_not_supported', 'Push the parameters themselves, not a request object.');

  const given = new URLSearchParams(request.params.toQuery());
  given.set('client_id', client.id);
  // RFC 9449 §10.1
  const proof = request.proof && (await readProof(deps, request.proof));
  if (proof && (given.get('dpop_jkt') ?? proof.keyThumbprint) !== proof.keyThumbprint)
    throw new OAuthError('invalid_dpop_proof', 'The DPoP proof is not by the key in dpop_jkt.');
  if (proof) given.set('dpop_jkt', proof.keyThumbprint);
  const params = new Params(given);
  const destination = await findDestination(deps, params, encodedStateIn(given.toString())).catch(asRefusal);
  const authorization = await readAuthorizationRequest(deps, destination, params);
  noteDroppedScopes(deps, client, authorization.droppedScopes, request.trace());
  const pushed = { clientId: client.id, query: queryOf({ ...authorization, endsAt: deps.clock.now() + LOGIN_LIFE }) };
  // Anyone can make more of those, so they share their network's room.
  const owner = client.settings.selfRegistered ? 'self-registered' : client.ref;
  const id = await holdRequest(deps, 'pushed-request', pushed, `${owner} ${networkOf(request.address())}`, LIFE);
  deps.activity.funnel.count(client.application.id, client.ref, 'asked');
  return { request_uri: URI_START + id, expires_in: toSeconds(LIFE) };
}

function asRefusal(error: unknown): never {
  if (!(error instanceof NoDestinationError)) throw error;
  const { problem, parameter, details } = error;
  if (problem === 'missing') throw missingParameter(parameter);
  if (problem === 'deviceClient')
    throw new OAuthError('unauthorized_client', 'A device client logs in with a code pair.');
  const near = details.difference ? ` It is close to one, but differs in: ${details.difference}.` : '';
  const hints: Partial<Record<typeof problem, string>> = {
    repeated: 'It was sent more than once.',
    stateTooLong: 'It is too long.',
  };
  throw invalidParameter(parameter, hints[problem] ?? `It is not registered for this client.${near}`);
}

/** The query that a `request_uri` of ours stands for, which it does once (§4). Undefined for any other request. */
export async function takePushedRequest(deps: OAuthDeps, params: Params): Promise<string | undefined> {
  const uri = params.text('request_uri');
  if (!uri.startsWith(URI_START)) return undefined;
  const held = await findHeldRequest<{ clientId: string; query: string }>(
    deps,
    'pushed-request',
    uri.slice(URI_START.length),
  );
  const now = deps.clock.now();
  const isOpen = held?.content.clientId === params.text('client_id') && held.expiresAt > now;
  if (!isOpen || !(await deps.store.loginRequests.spend(held.idHash, now)))
    throw new NoDestinationError('unknownPushedRequest', 'request_uri');
  return held.content.query;
}

export function refuseIfPushIsRequired({ client }: Destination): void {
  if (client.settings.requirePushedRequests)
    throw missingParameter('request_uri', 'This client must push its requests to /auth/o2/par first.');
}
