import { type Clock, DAY } from '../platform/clock.js';
import type { DailyCount, FailedRequest } from '../store/activity.js';
import type { Store } from '../store/store.js';

export const metricNames = ['signIns', 'newUsers', 'consentsAllowed', 'consentsDenied', 'removals'] as const;
export type Metric = (typeof metricNames)[number];

export const MAX_FAILURES = 25;
export const DAYS_KEPT = 400;

interface Pending {
  counts: Map<string, DailyCount>;
  failures: FailedRequest[];
}

export interface MetricsDay extends Record<Metric, number> {
  /** As YYYY-MM-DD, in UTC. */
  date: string;
}

/** Counts in memory and writes in batches, so that no request waits for the disk. A crash loses the last few seconds. */
export class Activity {
  readonly #store: Store;
  readonly #clock: Clock;
  #pending: Map<string, Pending> = new Map();
  #oldSecretUses: Map<string, number> = new Map();

  constructor(store: Store, clock: Clock) {
    this.#store = store;
    this.#clock = clock;
  }

  count(applicationId: string, metric: Metric): void {
    const { counts } = this.#pendingOf(applicationId);
    const day = this.#today();
    const key = `${day} ${metric}`;
    counts.set(key, { day, metric, count: (counts.get(key)?.count ?? 0) + 1 });
  }

  noteFailure(applicationId: string, failure: Omit<FailedRequest, 'at'>): void {
    const { failures } = this.#pendingOf(applicationId);
    failures.unshift({ ...failure, at: this.#clock.now() });
    failures.splice(MAX_FAILURES);
  }

  noteOldSecretUse(clientRef: string): void {
    this.#oldSecretUses.set(clientRef, this.#clock.now());
  }

  async flush(): Promise<void> {
    const [pending, oldSecretUses] = [this.#pending, this.#oldSecretUses];
    if (pending.size + oldSecretUses.size === 0) return;
    this.#pending = new Map();
    this.#oldSecretUses = new Map();
    await this.#store.transaction(async ({ activity, applications, clients, lock }) => {
      await lock('activity');
      for (const [applicationId, { counts, failures }] of pending) {
        if (!(await applications.find(applicationId))) continue;
        for (const count of counts.values())
          await activity.addCount(applicationId, count, (count.day + DAYS_KEPT) * DAY);
        if (failures.length === 0) continue;
        const latest = [...failures, ...(await activity.failures(applicationId))].slice(0, MAX_FAILURES);
        await activity.saveFailures(applicationId, latest);
      }
      for (const [ref, at] of oldSecretUses) await clients.noteOldSecretUse(ref, at);
    });
  }

  /** The last `length` days, oldest first, with zeros where nothing happened. */
  async days(applicationId: string, length: number): Promise<MetricsDay[]> {
    await this.flush();
    const firstDay = this.#today() - length + 1;
    const counts = await this.#store.activity.countsSince(applicationId, firstDay);
    const byKey = new Map(counts.map(({ day, metric, count }) => [`${day} ${metric}`, count]));
    return Array.from({ length }, (_, index) => {
      const day = firstDay + index;
      const values = Object.fromEntries(metricNames.map((metric) => [metric, byKey.get(`${day} ${metric}`) ?? 0]));
      return { date: new Date(day * DAY).toISOString().slice(0, 10), ...(values as Record<Metric, number>) };
    });
  }

  #today(): number {
    return Math.floor(this.#clock.now() / DAY);
  }

  #pendingOf(applicationId: string): Pending {
    const pending = this.#pending.get(applicationId) ?? { counts: new Map(), failures: [] };
    this.#pending.set(applicationId, pending);
    return pending;
  }
}
