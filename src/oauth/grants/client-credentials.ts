import { randomId } from '../../platform/random.js';
import { type Caller, requireSecret } from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import type { Params } from '../params.js';
import { readScope } from '../scope-request.js';
import { keyToBind, type Proof } from '../tokens/dpop.js';
import { apiToIssueFor, issueClientToken, type TokenSet } from '../tokens/issuing.js';

/** No user stands behind a client token, so it names an authorization that no row has. */
const NO_USER = { authorizationId: '0'.repeat(32), signedInAt: 0, method: 'password' } as const;

/** RFC 6749 §4.4. It gives no refresh token: the client can simply ask again. */
export async function answerClient(deps: OAuthDeps, caller: Caller, params: Params, proof?: Proof): Promise<TokenSet> {
  requireSecret(caller);
  const { client } = caller;
  const { names: scopes, apis } = await readScope(deps, client, params, 'client');
  const aim = {
    api: await apiToIssueFor(deps, { apis, scopes }, params),
    keyThumbprint: await keyToBind(client.settings, proof),
  };
  deps.callRates.admit({ applicationId: client.application.id, rate: client.application.rate });
  return issueClientToken(deps, client, { id: randomId(), ...NO_USER, clientRef: client.ref, scopes }, aim);
}
