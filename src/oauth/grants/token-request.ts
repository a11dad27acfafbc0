import { type GrantName, mayUseGrant } from '../../apps/client-kinds.js';
import { checkAppIdentifier } from '../clients/app-identifier.js';
import {
  type Caller,
  type ClientRequest,
  identifyClient,
  identifyClientAndToken,
  namesClient,
} from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import { OAuthError, unsupportedGrantType } from '../errors.js';
import type { Params } from '../params.js';
import { type Proof, readProof } from '../tokens/dpop.js';
import type { TokenSet } from '../tokens/issuing.js';
import { exchangeCode } from './authorization-code.js';
import { answerClient } from './client-credentials.js';
import { pollAsClient, pollWithUserCode } from './device-code.js';
import { refresh } from './refresh-token.js';

type Answer<Who> = (deps: OAuthDeps, caller: Who, params: Params, proof: Proof | undefined) => Promise<TokenSet>;

interface GrantType {
  /** Its name in the table of clients' kinds. */
  grant: GrantName;
  answer: Answer<Caller>;
  /** The parameter that holds one of our tokens, for `answer` to find in `caller.token`. */
  tokenParameter?: string;
  /** For a grant that may be used without naming a client. */
  answerAnonymously?: Answer<undefined>;
}

const grantTypes: ReadonlyMap<string, GrantType> = new Map<string, GrantType>([
  ['authorization_code', { grant: 'code', answer: exchangeCode }],
  ['refresh_token', { grant: 'refresh', answer: refresh, tokenParameter: 'refresh_token' }],
  ['client_credentials', { grant: 'clientCredentials', answer: answerClient }],
  ['device_code', { grant: 'device', answer: pollWithUserCode, answerAnonymously: pollWithUserCode }],
  ['urn:ietf:params:oauth:grant-type:device_code', { grant: 'device', answer: pollAsClient }],
]);

export const grantTypeNames: string[] = [...grantTypes.keys()];

export async function answerTokenRequest(deps: OAuthDeps, request: ClientRequest): Promise<TokenSet> {
  const { params } = request;
  const name = params.optional('grant_type');
  const grantType = grantTypes.get(name ?? '');
  if (!grantType) throw unsupportedGrantType(`Send grant_type in the body, as one of: ${grantTypeNames.join(', ')}.`);
  const proof = request.proof && (await readProof(deps, request.proof));
  if (grantType.answerAnonymously && !namesClient(request))
    return grantType.answerAnonymously(deps, undefined, params, proof);

  const { tokenParameter } = grantType;
  const caller = await (tokenParameter
    ? identifyClientAndToken(deps, request, tokenParameter)
    : identifyClient(deps, request));
  const { settings } = caller.client;
  if (!mayUseGrant(settings, grantType.grant)) {
    throw new OAuthError(
      'unauthorized_client',
      `The ${name} grant is not open to ${settings.selfRegistered ? 'this client' : `${settings.type} clients`}.`,
    );
  }
  checkAppIdentifier(settings, params);
  return grantType.answer(deps, caller, params, proof);
}
