import { type Clock, HOUR, MINUTE } from '../platform/clock.js';
import { type FunnelStep, funnelMetricOf } from '../store/access/activity.js';
import type { Grant } from '../store/oauth/grants.js';
import type { Store } from '../store/store.js';

/** A later first use is not counted, so that no mark need be kept for longer. */
const FIRST_USE_WITHIN = HOUR;
const MAX_REMEMBERED = 20_000;
const MARKS_PER_WRITE = 200;

interface FirstUse {
  id: string;
  expiresAt: number;
  applicationId: string;
  clientRef: string;
}

type Add = (applicationId: string, metric: string) => void;

/** Counts how far each client's logins get. */
export class Funnel {
  readonly #store: Store;
  readonly #clock: Clock;
  readonly #add: Add;
  /** The grants that this node has seen in use. When the newer set is full, the older is forgotten. */
  #seen: Set<string> = new Set();
  #seenBefore: Set<string> = new Set();
  readonly #unsettled: FirstUse[] = [];

  constructor(store: Store, clock: Clock, add: Add) {
    this.#store = store;
    this.#clock = clock;
    this.#add = add;
  }

  count(applicationId: string, clientRef: string, step: FunnelStep): void {
    this.#add(applicationId, funnelMetricOf(clientRef, step));
  }

  /** For each use of a login's first access token. It touches only memory. */
  noteUse({ id, clientRef }: Grant, applicationId: string, issuedAt: number): void {
    if (this.#seen.has(id) || this.#seenBefore.has(id)) return;
    const until = issuedAt + FIRST_USE_WITHIN;
    if (this.#clock.now() > until || this.#unsettled.length >= MAX_REMEMBERED) return;
    if (this.#seen.size >= MAX_REMEMBERED) [this.#seenBefore, this.#seen] = [this.#seen, new Set()];
    this.#seen.add(id);
    this.#unsettled.push({ id: `first-use:${id}`, expiresAt: until + 5 * MINUTE, applicationId, clientRef });
  }

  /** Another node may have seen the same token, or this one before a restart. Whoever stores its mark counts it. */
  async settle(): Promise<void> {
    for (let left = this.#unsettled.length; left > 0; left -= MARKS_PER_WRITE) {
      const uses = this.#unsettled.splice(0, MARKS_PER_WRITE);
      const fresh = await this.#store.spentMarks.spendAll(uses);
      for (const { id, applicationId, clientRef } of uses)
        if (fresh.delete(id)) this.count(applicationId, clientRef, 'used');
    }
  }
}
