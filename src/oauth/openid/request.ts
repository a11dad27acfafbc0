import { SECOND } from '../../platform/clock.js';
import { hasControlCharacter } from '../../platform/typed-text.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { Client } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';
import { invalidParameter, OAuthError } from '../errors.js';
import type { Params } from '../params.js';
import { userIdFor } from '../user-id.js';
import { type IdTokenHint, readIdTokenHint } from './id-token.js';

const MAX_NONCE_LENGTH = 512;

/** What OpenID Connect Core §3.1.2.1 adds to an authorization request. */
export interface OpenIdRequest {
  nonce: string | undefined;
  maxAgeSeconds: number | undefined;
  hint: IdTokenHint | undefined;
}

export async function readOpenIdRequest(deps: OAuthDeps, client: Client, params: Params): Promise<OpenIdRequest> {
  // §6: ignoring a request object would drop, unnoticed, whatever it asks for.
  for (const name of ['request', 'request_uri'] as const) {
    if (params.optional(name))
      throw new OAuthError(
        `${name}_not_supported`,
        'Send the parameters in the query, or push them, but not in a request object.',
      );
  }
  const nonce = params.optional('nonce');
  if (nonce && (nonce.length > MAX_NONCE_LENGTH || hasControlCharacter(nonce))) {
    throw invalidParameter('nonce', `Use at most ${MAX_NONCE_LENGTH} printable characters.`);
  }
  const maxAge = params.optional('max_age');
  if (maxAge !== undefined && !/^\d{1,12}$/.test(maxAge))
    throw invalidParameter('max_age', 'Use a whole number of seconds.');

  const hintText = params.optional('id_token_hint');
  const hint = hintText === undefined ? undefined : await readIdTokenHint(deps, hintText);
  if (hintText !== undefined && hint?.clientId !== client.id) {
    throw invalidParameter('id_token_hint', 'It is not an ID token that this server issued to this client.');
  }
  return { nonce, maxAgeSeconds: maxAge === undefined ? undefined : Number(maxAge), hint };
}

export function isFreshEnough(deps: OAuthDeps, { maxAgeSeconds }: OpenIdRequest, session: Session): boolean {
  return maxAgeSeconds === undefined || deps.clock.now() - session.signedInAt < maxAgeSeconds * SECOND;
}

export function isHintedUser(
  deps: OAuthDeps,
  client: Client,
  hint: IdTokenHint | undefined,
  { user }: Session,
): boolean {
  return !hint || hint.subject === userIdFor(deps, { userId: user.id, companyId: client.application.companyId });
}
