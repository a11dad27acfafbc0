import { inTransaction } from '../../access/deps.js';
import { withAccess } from '../../access/generation.js';
import { type Counter, countAttempt, type Limit, networkOf, waitFor } from '../../access/throttle.js';
import { isAdmitted } from '../../accounts/groups.js';
import { isShutOut } from '../../apps/self-registration.js';
import { HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { Client } from '../../store/apps/clients.js';
import type { Api } from '../../store/oauth/apis.js';
import type { DevicePair } from '../../store/oauth/device-pairs.js';
import { grantedScopes, recordConsent, scopesToShow, withdrawUnticked } from '../consent.js';
import type { OAuthDeps } from '../deps.js';
import type { RequestedScope } from '../scopes.js';
import { isWholeUserCode, userCodeHash } from './codes.js';

// RFC 8628 §5.1. A right code does not clear these counts, since anyone can get right codes of their own.
const perUser: Limit = { name: 'user-code', free: 5, firstWait: 30 * SECOND, longestWait: 15 * MINUTE, window: HOUR };
const perNetwork: Limit = { ...perUser, name: 'user-code-network', free: 20 };

export type CodeProblem = 'malformed' | 'unknown' | 'expired' | 'used';

export type CodeEntry =
  | { outcome: 'found'; pair: DevicePair }
  | { outcome: 'refused'; problem: CodeProblem }
  | { outcome: 'slowed'; wait: number };

export interface DeviceRequest {
  pair: DevicePair;
  client: Client;
  scopes: RequestedScope[];
  apis: Api[];
}

export async function enterUserCode(
  outer: OAuthDeps,
  typed: string,
  userId: string,
  address: string,
): Promise<CodeEntry> {
  if (!isWholeUserCode(typed)) return { outcome: 'refused', problem: 'malformed' };
  const counters: Counter[] = [
    { limit: perUser, subject: userId },
    { limit: perNetwork, subject: networkOf(address) },
  ];
  return inTransaction(outer, async (deps): Promise<CodeEntry> => {
    const wait = await waitFor(deps, counters);
    if (wait > 0) return { outcome: 'slowed', wait };
    const pair = await findPairByUserCode(deps, typed);
    if (pair && isOpen(deps, pair)) {
      const client = await deps.store.clients.findByRef(pair.clientRef);
      if (client) deps.activity.funnel.count(client.application.id, client.ref, 'signedIn');
      return { outcome: 'found', pair };
    }
    await countAttempt(deps, counters);
    return { outcome: 'refused', problem: !pair ? 'unknown' : pair.status === 'pending' ? 'expired' : 'used' };
  });
}

/** It counts no guess, so a page goes through `enterUserCode`. */
export function findPairByUserCode(deps: OAuthDeps, typed: string): Promise<DevicePair | undefined> {
  return deps.store.devicePairs.findByUserCode(userCodeHash(deps, typed));
}

export function isOpen(deps: OAuthDeps, pair: DevicePair): boolean {
  return pair.status === 'pending' && pair.expiresAt > deps.clock.now();
}

/** Undefined once the pair is swept, or its client is deleted or suspended. */
export async function findDeviceRequest(deps: OAuthDeps, deviceCodeHash: string): Promise<DeviceRequest | undefined> {
  const pair = await deps.store.devicePairs.findByDeviceCode(deviceCodeHash);
  const client = pair && (await deps.store.clients.findByRef(pair.clientRef));
  if (!pair || !client || isShutOut(deps, client)) return undefined;
  return {
    pair,
    client,
    apis: await deps.store.apis.findAll(pair.apis ?? []),
    scopes: pair.scopes.map((name) => ({ name, essential: !pair.optionalScopes.includes(name) })),
  };
}

export function mayApprove({ client }: DeviceRequest, { user }: Session): boolean {
  return isAdmitted(client.application.allowedGroups, user.claims);
}

/** Does nothing to a pair that has expired or is decided already, or for a user who may not approve it. */
export async function allowDevice(
  outer: OAuthDeps,
  request: DeviceRequest,
  session: Session,
  ticked: string[],
): Promise<void> {
  const { pair, client } = request;
  if (!isOpen(outer, pair) || !mayApprove(request, session)) return;
  const asked = scopesToShow(request.scopes).map(({ name }) => name);
  const scopes = grantedScopes(request.scopes, asked, ticked);
  await withdrawUnticked(
    outer,
    session,
    client,
    asked.filter((name) => pair.optionalScopes.includes(name)),
    scopes,
  );
  if (scopes.length === 0) return denyDevice(outer, request);
  await withAccess(outer, session.user, async (deps) => {
    const { devicePairs } = deps.store;
    if (client.settings.selfRegistered) {
      // Such a client can go at any moment, and its removal takes this lock first.
      await deps.store.lock('registrations');
      if (!(await deps.store.clients.findByRef(client.ref))) return;
    }
    if (!(await devicePairs.advance(pair.deviceCodeHash, 'pending', 'allowed'))) return;
    const grant = await recordConsent(deps, session, client, { scopes, apis: pair.apis, requested: request.scopes });
    await devicePairs.attachGrant(pair.deviceCodeHash, grant, session.user.accessGeneration);
    deps.activity.count(client.application.id, 'consentsAllowed');
    deps.activity.funnel.count(client.application.id, client.ref, 'allowed');
  });
}

export async function denyDevice(deps: OAuthDeps, { pair, client }: DeviceRequest): Promise<void> {
  if (isOpen(deps, pair) && (await deps.store.devicePairs.advance(pair.deviceCodeHash, 'pending', 'denied'))) {
    deps.activity.count(client.application.id, 'consentsDenied');
  }
}
