import { isBrowserApp, kindOf, originsOf } from '../../apps/client-kinds.js';
import { SECOND } from '../../platform/clock.js';
import type { Code } from '../../store/oauth/codes.js';
import { findCode } from '../authorize/codes.js';
import { checkVerifier } from '../authorize/pkce.js';
import { type Caller, requireSecret } from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import { invalidGrant, missingParameter } from '../errors.js';
import { requireNoLogoutSince } from '../openid/backchannel.js';
import type { Params } from '../params.js';
import { keyToBind, type Proof } from '../tokens/dpop.js';
import { apiToIssueFor, issueUserTokens, type TokenSet } from '../tokens/issuing.js';
import { firstRefreshToken } from '../tokens/rotation.js';
import { endLeakedGrant, requireFreshGrant } from '../tokens/tokens.js';

/** Pages do load twice. Within this time a second exchange is refused, but is not taken for theft. */
const REPLAY_GRACE = 10 * SECOND;

export async function exchangeCode(deps: OAuthDeps, caller: Caller, params: Params, proof?: Proof): Promise<TokenSet> {
  const { client } = caller;
  const verifier = params.optional('code_verifier');
  const inBrowser = kindOf(client.settings).keepsSecret && !caller.provedSecret;
  if (verifier === undefined || !mayRunInBrowser(caller)) requireSecret(caller);

  const code = await findCode(deps, params.required('code'));
  if (code?.grant.clientRef !== client.ref)
    throw invalidGrant('code', 'It is unknown, or was issued to another client.');
  if (code.needsSecret) requireSecret(caller);
  checkRedirectUri(code, params.optional('redirect_uri'));
  checkVerifier(code.challenge, verifier);

  const now = deps.clock.now();
  // RFC 6749 §4.1.2: a later use means that the code leaked, so its tokens go too.
  if (code.spentAt !== null && now - code.spentAt > REPLAY_GRACE) {
    await endLeakedGrant(deps, code.grant, 'code-replayed');
    throw invalidGrant('code', 'It was already used, so the tokens issued for it are now revoked.');
  }
  if (code.expiresAt < now) throw invalidGrant('code', 'It has expired. Codes last five minutes.');
  const live = await requireFreshGrant(deps, 'code', code.grant, code.accessGeneration);
  await requireNoLogoutSince(deps, client, code.grant);
  const api = await apiToIssueFor(deps, live, params);
  const keyThumbprint = await keyToBind(client.settings, proof, {
    parameter: 'code',
    keyThumbprint: code.keyThumbprint,
  });
  if (code.spentAt === null) deps.callRates.admit(live.standing);
  if (!(await deps.store.codes.spend(code.hash, now))) throw invalidGrant('code', 'It was already used.');

  const aim = { api, keyThumbprint, nonce: code.nonce, isFirst: true };
  const tokens = await issueUserTokens(deps, client.settings, code.grant, live, aim);
  if (!inBrowser) tokens.refresh_token = firstRefreshToken(deps, client.settings, code.grant, aim);
  return tokens;
}

function mayRunInBrowser({ client: { settings } }: Caller): boolean {
  return isBrowserApp(settings) || originsOf(settings).length > 0;
}

/** RFC 6749 §4.1.3. The SDK's popup has no return URL for the caller to repeat. */
function checkRedirectUri(code: Code, sent: string | undefined): void {
  if (sent === undefined && !code.fromPopup) throw missingParameter('redirect_uri');
  if (sent !== undefined && sent !== code.redirectUri) {
    throw invalidGrant('redirect_uri', 'It must be exactly the one that the authorization request had.');
  }
}
