// A link is one user's authorization of one application. What is kept of an ended one names no account.

import { DAY } from '../platform/clock.js';
import type { RemovedAuthorization } from '../store/oauth/authorizations.js';
import type { LinkOwners } from '../store/oauth/link-history.js';
import type { LinkEnd } from '../store/tables.js';
import type { RuleDeps } from './deps.js';
import { bareUserIdFor } from './user-ids.js';

export const HISTORY_DAYS = 30;
/** For each user and application. */
export const ENDINGS_KEPT = 10;
const KEYS_PER_WRITE = 200;
/** 96 bits. */
const KEY_LENGTH = 16;

/** Stored in place of the id that an app knows, so that a copy of the database cannot be joined with the app's. */
export function userKeyOf({ keys }: Pick<RuleDeps, 'keys'>, applicationId: string, bareUserId: string): string {
  return keys.lookupHash('link', `${applicationId} ${bareUserId}`).slice(0, KEY_LENGTH);
}

export function userKeyFor(deps: Pick<RuleDeps, 'keys'>, owners: LinkOwners): string {
  return userKeyOf(deps, owners.applicationId, bareUserIdFor(deps.keys, owners));
}

/** Call it in the transaction that removed them. */
export function recordEndedLinks(deps: RuleDeps, removed: RemovedAuthorization[], cause: LinkEnd): Promise<void> {
  const links = removed.map(({ id, user, applicationId, companyId, madeAt, usedDay }) => ({
    authorizationId: id,
    applicationId,
    userKey: userKeyFor(deps, { userId: user.id, applicationId, companyId }),
    cause,
    madeAt,
    usedDay: deps.activity.lastUse.dayOf(id, usedDay),
    endedAt: deps.clock.now(),
  }));
  return deps.store.linkHistory.addEnded(links, HISTORY_DAYS * DAY, ENDINGS_KEPT);
}

/** One batch of the authorizations from format 1. True when there may be more. */
export async function addMissingUserKeys(deps: RuleDeps): Promise<boolean> {
  return (
    (await deps.store.linkHistory.addUserKeys(KEYS_PER_WRITE, (owners) => userKeyFor(deps, owners))) === KEYS_PER_WRITE
  );
}
