import type { OAuthDeps } from '../deps.js';
import { invalidParameter } from '../errors.js';
import type { Params } from '../params.js';
import { readToken } from './tokens.js';

/** Ends the grant of an access or refresh token. An expired one will do: an app that logs out may have no other. */
export async function logOut(deps: OAuthDeps, params: Params): Promise<void> {
  const tokenType = params.optional('token_type') ?? 'bearer';
  if (tokenType.toLowerCase() !== 'bearer') throw invalidParameter('token_type', 'Use bearer.');
  const claims = await readToken(deps, params.required('token'));
  if (!claims || claims.kind === 'client') {
    throw invalidParameter('token', 'It is not an access or refresh token from this server.', 'invalid_token');
  }
  await deps.store.grants.revoke(claims.grant, 'loggedOut', deps.clock.now());
}
