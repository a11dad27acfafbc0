import { setImmediate as nextTurn } from 'node:timers/promises';
import { inTransaction } from '../../access/deps.js';
import { disconnectSomeUsersOf } from '../../access/disconnecting.js';
import { MAX_HELD_REQUESTS } from '../../access/held-requests.js';
import { addMissingUserKeys } from '../../access/link-history.js';
import { finishDeleting } from '../../apps/deleting.js';
import { boundBacklogs } from '../../apps/notices/switching.js';
import { DAY, HOUR } from '../../platform/clock.js';
import type { ShortLivedTable } from '../../store/operator/expired-rows.js';
import type { OperatorDeps } from '../deps.js';

const BATCH_SIZE = 500;
/** Each takes three statements. */
const FOLDS_PER_BATCH = 100;
const REGISTRATIONS_PER_BATCH = 100;
/** For each user and application. A refresh token never expires, so its revocation cannot simply be forgotten. */
const REVOCATIONS_KEPT = 1000;

/** How long a row is kept after it expires. Codes stay, so that a late or repeated use can be told from a wrong one. */
const keptAfterExpiry: Record<Exclude<ShortLivedTable, 'audit_events'>, number> = {
  codes: HOUR,
  device_pairs: HOUR,
  daily_counts: 0,
  ended_links: 0,
  imports: 0,
  links: 0,
  login_requests: HOUR,
  notices: 0,
  rotations: 0,
  sessions: 0,
  spent_challenges: 0,
  throttles: 0,
};

/** Deletes in batches small enough that no request waits long behind one. */
export async function sweepExpiredRows(deps: OperatorDeps, auditDays: number, isStopped: () => boolean): Promise<void> {
  const { store, clock } = deps;
  await boundBacklogs(deps, isStopped);
  for (const [table, kept] of Object.entries({ ...keptAfterExpiry, audit_events: auditDays * DAY }) as [
    ShortLivedTable,
    number,
  ][]) {
    while (!isStopped() && (await store.expiredRows.remove(table, clock.now() - kept, BATCH_SIZE)) === BATCH_SIZE)
      await nextTurn();
  }
  while (
    !isStopped() &&
    (await store.grants.foldRevocations(clock.now() - DAY, REVOCATIONS_KEPT, FOLDS_PER_BATCH)) === FOLDS_PER_BATCH
  )
    await nextTurn();
  while (!isStopped() && (await addMissingUserKeys(deps))) await nextTurn();
  while (!isStopped() && (await store.loginRequests.evict(MAX_HELD_REQUESTS))) await nextTurn();
  while (!isStopped() && (await store.registrations.expired(clock.now(), 1)).length > 0) {
    await inTransaction(deps, async (locked) => {
      const { registrations, lock } = locked.store;
      await lock('registrations');
      const expired = await registrations.expired(clock.now(), REGISTRATIONS_PER_BATCH);
      for (const id of expired) while (await disconnectSomeUsersOf(locked, id)) await nextTurn();
      await registrations.remove(expired);
    });
    await nextTurn();
  }
  for (const id of await store.applications.beingDeleted()) await finishDeleting(deps, id, isStopped);
}
