import type { DevicePair } from '../../store/oauth/device-pairs.js';
import type { Caller } from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import { deviceCodeHash, POLL_INTERVAL, userCodeHash } from '../device/codes.js';
import { accessDenied, invalidGrant, OAuthError } from '../errors.js';
import type { Params } from '../params.js';
import { keyToBind, type Proof } from '../tokens/dpop.js';
import { apiToIssueFor, issueUserTokens, type TokenSet } from '../tokens/issuing.js';
import { firstRefreshToken } from '../tokens/rotation.js';
import { requireFreshGrant } from '../tokens/tokens.js';

/** Real devices poll at half the interval, and some give up on `slow_down`, so only a tight loop gets it. */
const SHORTEST_POLL_GAP = Math.ceil(POLL_INTERVAL / 3);
const ALREADY_SPENT = 'It has already been exchanged for tokens.';

/** LWA's dialect: the two codes name the pair, and the client is usually left out. */
export async function pollWithUserCode(
  deps: OAuthDeps,
  caller: Caller | undefined,
  params: Params,
  proof?: Proof,
): Promise<TokenSet> {
  const deviceCode = params.required('device_code');
  const userCode = params.required('user_code');
  const pair = await findPair(deps, caller, deviceCode);
  if (pair.userCodeHash !== userCodeHash(deps, userCode))
    throw invalidGrant('user_code', 'It does not belong to this device_code.');
  return poll(deps, pair, params, proof);
}

/** RFC 8628 §3.4. */
export async function pollAsClient(deps: OAuthDeps, caller: Caller, params: Params, proof?: Proof): Promise<TokenSet> {
  return poll(deps, await findPair(deps, caller, params.required('device_code')), params, proof);
}

async function findPair(deps: OAuthDeps, caller: Caller | undefined, deviceCode: string): Promise<DevicePair> {
  const pair = await deps.store.devicePairs.findByDeviceCode(deviceCodeHash(deps, deviceCode));
  if (!pair || (caller && caller.client.ref !== pair.clientRef)) {
    throw invalidGrant('device_code', 'It is unknown, or was issued to another client.');
  }
  return pair;
}

/** RFC 8628 §3.5. */
async function poll(deps: OAuthDeps, pair: DevicePair, params: Params, proof: Proof | undefined): Promise<TokenSet> {
  const { devicePairs } = deps.store;
  const now = deps.clock.now();
  if (pair.status === 'spent') throw invalidGrant('device_code', ALREADY_SPENT);
  if (pair.status === 'denied') throw accessDenied();
  if (pair.expiresAt <= now)
    throw new OAuthError('expired_token', 'The device_code has expired. Ask for a new code pair.');
  if (!pair.grant) {
    if (await devicePairs.acceptPoll(pair.deviceCodeHash, now, now - SHORTEST_POLL_GAP)) {
      throw new OAuthError('authorization_pending', 'The user has not decided yet. Keep polling.');
    }
    throw new OAuthError('slow_down', 'The device is polling too quickly. Wait for the interval between polls.');
  }

  const live = await requireFreshGrant(deps, 'device_code', pair.grant, pair.accessGeneration);
  const settings = live.standing.clientSettings();
  const aim = { api: await apiToIssueFor(deps, live, params), keyThumbprint: await keyToBind(settings, proof) };
  deps.callRates.admit(live.standing);
  if (!(await devicePairs.advance(pair.deviceCodeHash, 'allowed', 'spent')))
    throw invalidGrant('device_code', ALREADY_SPENT);
  const refresh_token = firstRefreshToken(deps, settings, pair.grant, aim);
  return { ...(await issueUserTokens(deps, settings, pair.grant, live, { ...aim, isFirst: true })), refresh_token };
}
