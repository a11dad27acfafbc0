import { type Clock, DAY } from '../platform/clock.js';
import type { DailyCount, FailedRequest } from '../store/access/activity.js';
import type { Store } from '../store/store.js';
import type { ExpiryCause } from '../store/tables.js';
import { Funnel } from './funnel.js';
import { LastUse } from './last-use.js';

const metricNames = ['signIns', 'newUsers', 'consentsAllowed', 'consentsDenied', 'removals'] as const;
/** The last is shown only where it can be more than zero. */
const allMetrics = [...metricNames, 'pastRate'] as const;
export type Metric = (typeof allMetrics)[number];

export const MAX_FAILURES = 25;
const DAYS_KEPT = 400;
/** Few enough that no request waits long behind one write. */
const APPS_PER_WRITE = 100;
const MAX_WAITING_EXPIRIES = 1000;

interface Pending {
  counts: Map<string, DailyCount>;
  failures: FailedRequest[];
}

export interface MetricsDay extends Record<Metric, number> {
  /** As YYYY-MM-DD, in UTC. */
  date: string;
}

export function metricsToShow({ rate }: { rate: number | null }, days: MetricsDay[]): readonly Metric[] {
  return rate !== null || days.some((day) => day.pastRate > 0) ? allMetrics : metricNames;
}

/** Takes them newest first. Of those that come in floods, only the newest is kept. */
function latestOf(failures: FailedRequest[]): FailedRequest[] {
  const isRepeat = ({ isHint, error, cause }: FailedRequest, index: number): boolean =>
    (isHint === true || error === 'too_many_requests') && failures.findIndex((other) => other.cause === cause) < index;
  return failures.filter((failure, index) => !isRepeat(failure, index)).slice(0, MAX_FAILURES);
}

/** Counts in memory and writes in batches, so that no request waits for the disk. A crash loses the last few seconds. */
export class Activity {
  readonly funnel: Funnel;
  readonly lastUse: LastUse;
  readonly #store: Store;
  readonly #clock: Clock;
  readonly #pending: Map<string, Pending> = new Map();
  readonly #oldSecretUses: Map<string, number> = new Map();
  readonly #expiries: Map<string, { cause: ExpiryCause; at: number }> = new Map();

  constructor({ store }: { store: Store }, clock: Clock) {
    this.#store = store;
    this.#clock = clock;
    this.funnel = new Funnel(store, clock, (applicationId, metric) => this.#add(applicationId, metric));
    this.lastUse = new LastUse(store, clock);
  }

  count(applicationId: string, metric: Metric): void {
    this.#add(applicationId, metric);
  }

  #add(applicationId: string, metric: string): void {
    const { counts } = this.#pendingOf(applicationId);
    const day = this.#today();
    const key = `${day} ${metric}`;
    counts.set(key, { day, metric, count: (counts.get(key)?.count ?? 0) + 1 });
  }

  noteFailure(applicationId: string, failure: Omit<FailedRequest, 'at'>): void {
    const pending = this.#pendingOf(applicationId);
    pending.failures = latestOf([{ ...failure, at: this.#clock.now() }, ...pending.failures]);
  }

  /** For a request that went on. Each login may bring the same one, so only its newest is kept. */
  noteHint(applicationId: string, hint: Omit<FailedRequest, 'at'>): void {
    this.noteFailure(applicationId, { ...hint, isHint: true });
  }

  notePastRate(applicationId: string, failure: Omit<FailedRequest, 'at'>): void {
    this.count(applicationId, 'pastRate');
    this.noteFailure(applicationId, failure);
  }

  noteOldSecretUse(clientRef: string): void {
    this.#oldSecretUses.set(clientRef, this.#clock.now());
  }

  /** For a refresh that was refused for its token's age. */
  noteExpiry(authorizationId: string, cause: ExpiryCause): void {
    if (this.#expiries.size < MAX_WAITING_EXPIRIES)
      this.#expiries.set(authorizationId, { cause, at: this.#clock.now() });
  }

  async flush(): Promise<void> {
    await this.funnel.settle();
    const applicationIds = [...this.#pending.keys()];
    while (applicationIds.length > 0) await this.#save(applicationIds.splice(0, APPS_PER_WRITE));
    await this.flushOldSecretUses();
    await this.lastUse.flush();
    await this.flushExpiries();
  }

  async flushExpiries(): Promise<void> {
    const expiries = [...this.#expiries];
    this.#expiries.clear();
    for (const [id, { cause, at }] of expiries) await this.#store.linkHistory.noteExpiry(id, cause, at);
  }

  async flushOldSecretUses(): Promise<void> {
    const uses = [...this.#oldSecretUses];
    this.#oldSecretUses.clear();
    await Promise.all(uses.map(([ref, at]) => this.#store.clients.noteOldSecretUse(ref, at)));
  }

  /** The last `length` days, oldest first, with zeros where nothing happened. */
  async days(applicationId: string, length: number): Promise<MetricsDay[]> {
    await this.#save([applicationId]);
    const firstDay = this.#today() - length + 1;
    const counts = await this.#store.activity.countsSince(applicationId, firstDay);
    const byKey = new Map(counts.map(({ day, metric, count }) => [`${day} ${metric}`, count]));
    return Array.from({ length }, (_, index) => {
      const day = firstDay + index;
      const values = Object.fromEntries(allMetrics.map((metric) => [metric, byKey.get(`${day} ${metric}`) ?? 0]));
      return { date: new Date(day * DAY).toISOString().slice(0, 10), ...(values as Record<Metric, number>) };
    });
  }

  /** The sums of the last `length` days, by `funnelMetricOf`. */
  async funnelTotals(applicationId: string, length: number): Promise<Map<string, number>> {
    await this.funnel.settle();
    await this.#save([applicationId]);
    return this.#store.activity.funnelTotalsSince(applicationId, this.#today() - length + 1);
  }

  /** Newest first, as far as they are saved. */
  failures(applicationId: string): Promise<FailedRequest[]> {
    return this.#store.activity.failures(applicationId);
  }

  async #save(applicationIds: string[]): Promise<void> {
    const taken = new Map(applicationIds.filter((id) => this.#pending.has(id)).map((id) => [id, this.#pendingOf(id)]));
    if (taken.size === 0) return;
    for (const id of taken.keys()) this.#pending.delete(id);

    await this.#store.transaction(async ({ activity, applications, lock }) => {
      await lock('activity');
      const rows = [];
      for (const applicationId of await applications.existing([...taken.keys()])) {
        const { counts, failures } = taken.get(applicationId) as Pending;
        for (const count of counts.values())
          rows.push({ applicationId, ...count, expiresAt: (count.day + DAYS_KEPT) * DAY });
        if (failures.length === 0) continue;
        const latest = latestOf([...failures, ...(await activity.failures(applicationId))]);
        await activity.saveFailures(applicationId, latest);
      }
      await activity.addCounts(rows);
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
