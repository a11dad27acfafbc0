import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from 'pino';
import { type Clock, HOUR, MINUTE } from '../platform/clock.js';
import { reasonOf } from '../platform/setup-error.js';
import type { ShortLivedTable } from '../store/expired-rows.js';
import type { Store } from '../store/store.js';

const INTERVAL = MINUTE;
const BATCH_SIZE = 500;

/** How long a row is kept after it expires. Codes stay, so that a late or repeated use can be told from a wrong one. */
const keptAfterExpiry: Record<ShortLivedTable, number> = { codes: HOUR, device_pairs: HOUR, sessions: 0, throttles: 0 };

export interface Sweeper {
  sweep(): Promise<void>;
  stop(): Promise<void>;
}

/** Deletes expired rows every minute, in batches small enough that no request waits long behind one. */
export function startSweeper(store: Store, clock: Clock, log: Logger): Sweeper {
  let stopped = false;
  let latest = Promise.resolve();

  async function removeExpired(): Promise<void> {
    for (const [table, kept] of Object.entries(keptAfterExpiry) as [ShortLivedTable, number][]) {
      while (!stopped && (await store.expiredRows.remove(table, clock.now() - kept, BATCH_SIZE)) === BATCH_SIZE) {
        await nextTurn();
      }
    }
  }
  function sweep(): Promise<void> {
    latest = latest.then(removeExpired).catch((error) => log.warn(`Expired rows were not swept: ${reasonOf(error)}`));
    return latest;
  }

  const timer = setInterval(sweep, INTERVAL).unref();
  return {
    sweep,
    stop() {
      stopped = true;
      clearInterval(timer);
      return latest;
    },
  };
}
