import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Clock, DAY } from '../platform/clock.js';
import type { Store } from '../store/store.js';

/** Past this, a use is not noted. Its link's next one finds the day still unsaved, and is. */
const MAX_WAITING = 100_000;
const LINKS_PER_WRITE = 200;

/** The day on which each authorization was last used. Only the first use of a day leaves anything to save. */
export class LastUse {
  readonly #store: Store;
  readonly #clock: Clock;
  readonly #waiting: Map<string, number> = new Map();

  constructor(store: Store, clock: Clock) {
    this.#store = store;
    this.#clock = clock;
  }

  note(authorizationId: string, savedDay: number | null): void {
    const today = Math.floor(this.#clock.now() / DAY);
    if ((savedDay ?? 0) < today && this.#waiting.size < MAX_WAITING) this.#waiting.set(authorizationId, today);
  }

  /** With what this node has not saved yet. */
  dayOf(authorizationId: string, savedDay: number | null): number | null {
    return Math.max(savedDay ?? 0, this.#waiting.get(authorizationId) ?? 0) || null;
  }

  /** What cannot be saved now stays for the next time. */
  async flush(): Promise<void> {
    const waiting = [...this.#waiting];
    for (const day of new Set(this.#waiting.values())) {
      const ids = waiting.filter(([, usedDay]) => usedDay === day).map(([id]) => id);
      while (ids.length > 0) {
        const batch = ids.splice(0, LINKS_PER_WRITE);
        const held = await this.#store.authorizations.noteUse(batch, day);
        for (const id of batch) if (this.#waiting.get(id) === day && !held.includes(id)) this.#waiting.delete(id);
        await nextTurn();
      }
    }
  }
}
