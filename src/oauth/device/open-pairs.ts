import { SECOND } from '../../platform/clock.js';
import type { Store } from '../../store/store.js';

const RECOUNT_AFTER = 10 * SECOND;

/** About how many code pairs are open on all nodes. Counting them for each new one would cost more the more there are. */
export class OpenPairs {
  #counted: Promise<number> = Promise.resolve(0);
  #countedAt: number = Number.NEGATIVE_INFINITY;
  #addedSince: number = 0;

  async estimate({ devicePairs }: Store, now: number): Promise<number> {
    if (Math.abs(now - this.#countedAt) >= RECOUNT_AFTER) {
      [this.#countedAt, this.#addedSince] = [now, 0];
      this.#counted = devicePairs.countLive(now).catch((error: unknown) => {
        this.#countedAt = Number.NEGATIVE_INFINITY;
        throw error;
      });
    }
    return (await this.#counted) + this.#addedSince;
  }

  noteAdded(): void {
    this.#addedSince++;
  }
}
