import { type Limit, networkOf, waitUnder } from '../../access/throttle.js';
import { type Clock, HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import type { Tally } from '../../store/access/throttles.js';

const limit: Limit = { name: 'client-secret', free: 20, firstWait: 5 * SECOND, longestWait: 5 * MINUTE, window: HOUR };
const MAX_TALLIES = 10_000;

/** Wrong secrets, for each client and network. They are counted in memory, so that a right one costs no query. */
export class SecretGuesses {
  readonly #clock: Clock;
  readonly #tallies: Map<string, Tally> = new Map();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Milliseconds until this source may try again, or 0. */
  waitFor(clientRef: string, address: () => string): number {
    if (this.#tallies.size === 0) return 0;
    return waitUnder(limit, this.#tallies.get(keyOf(clientRef, address())), this.#clock.now());
  }

  count(clientRef: string, address: string): void {
    const key = keyOf(clientRef, address);
    const now = this.#clock.now();
    const last = this.#tallies.get(key);
    const { count, expiresAt } = last && last.expiresAt > now ? last : { count: 0, expiresAt: now + limit.window };
    // Put last, so that the one which has been quiet longest makes room.
    this.#tallies.delete(key);
    this.#tallies.set(key, { count: count + 1, lastAt: now, expiresAt });
    for (const [oldest, tally] of this.#tallies) {
      if (this.#tallies.size <= MAX_TALLIES && tally.expiresAt > now) break;
      this.#tallies.delete(oldest);
    }
  }
}

function keyOf(clientRef: string, address: string): string {
  return `${clientRef} ${networkOf(address)}`;
}
