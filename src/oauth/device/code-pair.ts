import { networkOf } from '../../access/throttle.js';
import { mayUseGrant } from '../../apps/client-kinds.js';
import { toSeconds } from '../../platform/clock.js';
import { randomSecret } from '../../platform/random.js';
import type { NewDevicePair } from '../../store/oauth/device-pairs.js';
import { type ClientRequest, identifyClient } from '../clients/authentication.js';
import type { OAuthDeps } from '../deps.js';
import { invalidParameter, OAuthError } from '../errors.js';
import { idsOf } from '../resources.js';
import { applyScopeData, noteDroppedScopes, readScope } from '../scope-request.js';
import {
  deviceCodeHash,
  LONG_CODE_LENGTH,
  PAIR_LIFE,
  POLL_INTERVAL,
  randomUserCode,
  USUAL_CODE_LENGTH,
  userCodeHash,
} from './codes.js';

/**
 * The fuller the table, the longer a code, so that a guess stays as unlikely to hit one (RFC 8628 §5.1). And at last the
 * less one network may hold, so that a flood is refused long before a lone TV is.
 */
const quotas = [
  { whileTotalBelow: 10_000, letters: USUAL_CODE_LENGTH, perNetwork: 1000 },
  { whileTotalBelow: 250_000, letters: LONG_CODE_LENGTH, perNetwork: 1000 },
  { whileTotalBelow: 500_000, letters: LONG_CODE_LENGTH, perNetwork: 5 },
];

export interface CodePair {
  device_code: string;
  user_code: string;
  verification_uri: string;
  verification_uri_complete: string;
  expires_in: number;
  interval: number;
}

/** RFC 8628 §3.1 and §3.2. LWA's devices add `response_type=device_code`. */
export async function createCodePair(deps: OAuthDeps, request: ClientRequest): Promise<CodePair> {
  const { params } = request;
  const { client } = await identifyClient(deps, request);
  if (!mayUseGrant(client.settings, 'device')) {
    throw new OAuthError(
      'unauthorized_client',
      `Only device clients and native ones get code pairs, and this client_id is of type ${client.settings.type}.`,
    );
  }
  if ((params.optional('response_type') ?? 'device_code') !== 'device_code') {
    throw invalidParameter('response_type', 'Use device_code, or leave it out.', 'unsupported_response_type');
  }
  const { names: scopes, dropped, apis } = await readScope(deps, client, params, 'user');
  noteDroppedScopes(deps, client, dropped, request.trace());
  const optional = applyScopeData(scopes, params.optional('scope_data')).filter((scope) => !scope.essential);

  const deviceCode = randomSecret();
  const userCode = await storePair(deps, {
    deviceCodeHash: deviceCodeHash(deps, deviceCode),
    networkHash: deps.keys.lookupHash('network', networkOf(request.address())),
    clientRef: client.ref,
    scopes,
    optionalScopes: optional.map(({ name }) => name),
    apis: idsOf(apis),
    expiresAt: deps.clock.now() + PAIR_LIFE,
  });
  deps.activity.funnel.count(client.application.id, client.ref, 'asked');
  return {
    device_code: deviceCode,
    user_code: userCode,
    verification_uri: `${deps.issuer}/code`,
    verification_uri_complete: `${deps.issuer}/code?user_code=${userCode}`,
    expires_in: toSeconds(PAIR_LIFE),
    interval: toSeconds(POLL_INTERVAL),
  };
}

async function storePair(deps: OAuthDeps, pair: Omit<NewDevicePair, 'userCodeHash'>): Promise<string> {
  const now = deps.clock.now();
  const total = await deps.openPairs.estimate(deps.store, now);
  const quota = quotas.find(({ whileTotalBelow }) => total < whileTotalBelow);
  return deps.store.transaction(async (store) => {
    await store.lock(`device-pairs ${pair.networkHash}`);
    if (!quota || (await store.devicePairs.countLive(now, pair.networkHash)) >= quota.perNetwork)
      throw new OAuthError('too_many_requests', 'Too many code pairs are open. Try again later.', {
        retryAfterSeconds: 60,
      });
    deps.openPairs.noteAdded();
    for (;;) {
      const userCode = randomUserCode(quota.letters);
      if (await store.devicePairs.add({ ...pair, userCodeHash: userCodeHash(deps, userCode) })) return userCode;
    }
  });
}
