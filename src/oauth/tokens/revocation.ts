import {
  type ClientRequest,
  identifyClient,
  requireAuthentication,
  requireNamedClient,
} from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import { invalidGrant, OAuthError } from '../errors.js';
import { readToken } from './tokens.js';

/** RFC 7009. Either token of a login ends all of that login. A token shows its kind, so the hint is not needed. */
export async function revokeToken(deps: OAuthDeps, request: ClientRequest): Promise<void> {
  requireNamedClient(request);
  const caller = await identifyClient(deps, request);
  requireAuthentication(caller);
  const claims = await readToken(deps, request.params.required('token'));
  // §2.2: a token that was never good is as revoked as it can be.
  if (!claims) return;
  if (claims.grant.clientRef !== caller.client.ref) throw invalidGrant('token', 'It was issued to another client.');
  if (claims.kind === 'client') {
    throw new OAuthError(
      'unsupported_token_type',
      'A client token cannot be revoked by itself. Wait for it to expire.',
    );
  }
  await deps.store.grants.revoke(claims.grant, 'loggedOut', deps.clock.now());
}
