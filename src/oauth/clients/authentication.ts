import { kindOf, requiresPrivateKeyJwt } from '../../apps/client-kinds.js';
import { isClientSecret, mayBeClientId } from '../../apps/clients.js';
import { isDocumentId, isShutOut } from '../../apps/self-registration.js';
import { SECOND } from '../../platform/clock.js';
import type { CallingClient } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';
import { invalidClient, missingParameter, OAuthError } from '../errors.js';
import type { Params } from '../params.js';
import { refreshDocumentForCall } from '../registration/entry.js';
import type { SentProof } from '../tokens/dpop.js';
import { type FoundToken, findToken } from '../tokens/tokens.js';

export interface Credentials {
  id: string;
  secret: string | undefined;
}

/** A request to an endpoint that only clients call. */
export interface ClientRequest {
  params: Params;
  /** The ways to read the Basic header, likeliest first. Empty when there is none. */
  basic: Credentials[];
  proof: SentProof | undefined;
  /** Worked out on demand, since few requests need it. */
  address(): string;
  /** How it is named to the application's developers. */
  trace(): { requestId: string; route: string };
}

export interface Caller {
  client: CallingClient;
  /** False for a client that gave only its id. A signed assertion counts as a secret. */
  provedSecret: boolean;
  /** The token that it sent, if that is one of ours. It may be another client's. */
  token?: FoundToken;
}

/** The length of a generated secret. */
const UNGUESSABLE_LENGTH = 64;
const SEND_CREDENTIALS = 'Send client_id and client_secret, in the body or by HTTP Basic.';
const NO_SECRET_NEEDED =
  'An app that cannot keep one needs a client of type browser (a single-page app) or native (a desktop or command-line tool).';
const USE_KEY = 'This client must use private_key_jwt. Send a client_assertion, and no secret.';
const NO_MATCH = 'The client_id is unknown, or the client_secret is not the right one.';

export function namesClient({ params, basic }: ClientRequest): boolean {
  return basic.length > 0 || (params.optional('client_id') ?? params.optional('client_assertion')) !== undefined;
}

/** Finds who is calling. Every secret that was sent must be right, but none has to be sent. */
export async function identifyClient(deps: OAuthDeps, request: ClientRequest): Promise<Caller> {
  const { params, basic, address } = request;
  if (params.optional('client_assertion') !== undefined)
    return callerOf(
      deps,
      await (await import('./assertion.js')).clientBehindAssertion(deps, params, basic.length > 0, address),
      true,
    );
  const bodyId = params.optional('client_id');
  const bodySecret = params.optional('client_secret');
  const readings = basic.length > 0 ? basic : [{ id: params.required('client_id'), secret: undefined }];

  let hint = NO_MATCH;
  let guessedAt: CallingClient | undefined;
  for (const { id, secret } of readings) {
    if (bodyId !== undefined && bodyId !== id) {
      hint = 'The client_id in the body is not the one in the Authorization header.';
      continue;
    }
    if (isDocumentId(deps, id)) await refreshDocumentForCall(deps, id, address());
    const client = mayBeClientId(id) ? await deps.store.clients.findCaller(id) : undefined;
    const secrets = [secret, bodySecret].filter((sent) => sent !== undefined);
    const isRight = client && secrets.every((sent) => isClientSecret(deps, client, sent));
    if (client && client.sealedSecret !== null && !(isRight && secrets.every(isUnguessable))) {
      refuseIfSlowed(deps.secretGuesses.waitFor(client.ref, address));
      guessedAt = client;
    }
    if (isRight) {
      if (secrets.length > 0 && requiresPrivateKeyJwt(client.settings)) throw invalidClient(USE_KEY);
      return callerOf(deps, client, secrets.length > 0);
    }
    if (client?.sealedSecret !== null) hint = NO_MATCH;
    else
      hint = kindOf(client.settings).keepsSecret ? USE_KEY : 'This kind of client has no secret. Send client_id alone.';
  }
  if (guessedAt) deps.secretGuesses.count(guessedAt.ref, address());
  throw invalidClient(hint);
}

function callerOf(deps: OAuthDeps, client: CallingClient, provedSecret: boolean): Caller {
  if (isShutOut(deps, client)) throw invalidClient('The operator has suspended this application.');
  return { client, provedSecret };
}

/** Such a secret works even from a slowed network, so a neighbour's wrong guesses cannot shut its client out. */
function isUnguessable(secret: string): boolean {
  return secret.length >= UNGUESSABLE_LENGTH;
}

function refuseIfSlowed(wait: number): void {
  if (wait === 0) return;
  throw new OAuthError(
    'too_many_requests',
    'Too many wrong secrets for this client came from this address. Mend client_secret, then wait.',
    {
      retryAfterSeconds: Math.ceil(wait / SECOND),
    },
  );
}

/** Also looks up the token in a parameter, at the same time, so that the two reads share a round trip. */
export async function identifyClientAndToken(
  deps: OAuthDeps,
  request: ClientRequest,
  parameter: string,
): Promise<Caller> {
  const [{ client, provedSecret }, token] = await Promise.all([
    identifyClient(deps, request),
    findToken(deps, request.params.text(parameter)),
  ]);
  return { client, provedSecret, token };
}

/** Web clients have a secret and must show it. The other kinds have none. */
export function requireSecret({ client, provedSecret }: Caller): void {
  if (kindOf(client.settings).keepsSecret && !provedSecret)
    throw takesOnlyKeys(client) ? invalidClient(USE_KEY) : missingParameter('client_secret', NO_SECRET_NEEDED);
}

/** RFC 7009 §2.2.1 and RFC 7662 §2.3, where LWA's token endpoint calls a missing secret a missing parameter. */
export function requireAuthentication({ client, provedSecret }: Caller): void {
  if (kindOf(client.settings).keepsSecret && !provedSecret)
    throw invalidClient(takesOnlyKeys(client) ? USE_KEY : `${SEND_CREDENTIALS} ${NO_SECRET_NEEDED}`);
}

function takesOnlyKeys({ sealedSecret, settings }: CallingClient): boolean {
  return sealedSecret === null || requiresPrivateKeyJwt(settings);
}

export function requireNamedClient(request: ClientRequest): void {
  if (!namesClient(request)) throw invalidClient(SEND_CREDENTIALS);
}
