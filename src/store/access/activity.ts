import { sql } from 'kysely';
import { AggregateStore } from '../aggregate.js';

export const funnelSteps = ['asked', 'signedIn', 'allowed', 'exchanged', 'used'] as const;
export type FunnelStep = (typeof funnelSteps)[number];

const FUNNEL = 'funnel:';
/** Well within what one statement may have of parameters. */
const COUNTS_PER_WRITE = 2000;

export function funnelMetricOf(clientRef: string, step: FunnelStep): string {
  return `${FUNNEL}${clientRef}:${step}`;
}

export interface DailyCount {
  /** Days since the epoch, in UTC. */
  day: number;
  metric: string;
  count: number;
}

export interface FailedRequest {
  requestId: string;
  at: number;
  route: string;
  error: string;
  /** Why, in words that hold nothing from the request. */
  cause: string;
  /** Set where the request was not refused. */
  isHint?: true;
  /** The step that it kept one of a client's logins from reaching. */
  blocked?: { clientRef: string; step: FunnelStep };
}

/** What an application's Metrics tab shows. */
export class ActivityStore extends AggregateStore {
  async addCounts(counts: (DailyCount & { applicationId: string; expiresAt: number })[]): Promise<void> {
    for (let start = 0; start < counts.length; start += COUNTS_PER_WRITE)
      await this.sql
        .insertInto('daily_counts')
        .values(
          counts.slice(start, start + COUNTS_PER_WRITE).map(({ applicationId, expiresAt, ...count }) => ({
            application_id: applicationId,
            ...count,
            expires_at: expiresAt,
          })),
        )
        .onConflict((conflict) =>
          conflict
            .columns(['application_id', 'day', 'metric'])
            .doUpdateSet({ count: sql`daily_counts.count + excluded.count` }),
        )
        .execute();
  }

  countsSince(applicationId: string, firstDay: number): Promise<DailyCount[]> {
    return this.sql
      .selectFrom('daily_counts')
      .select(['day', 'metric', 'count'])
      .where('application_id', '=', applicationId)
      .where('day', '>=', firstDay)
      .where('metric', 'not like', `${FUNNEL}%`)
      .execute();
  }

  /** By `funnelMetricOf`. */
  async funnelTotalsSince(applicationId: string, firstDay: number): Promise<Map<string, number>> {
    const rows = await this.sql
      .selectFrom('daily_counts')
      .select((query) => ['metric', query.fn.sum('count').as('total')])
      .where('application_id', '=', applicationId)
      .where('day', '>=', firstDay)
      .where('metric', 'like', `${FUNNEL}%`)
      .groupBy('metric')
      .execute();
    return new Map(rows.map(({ metric, total }) => [metric, Number(total)]));
  }

  /** Newest first. They share one row, which is how the list stays bounded. */
  async failures(applicationId: string): Promise<FailedRequest[]> {
    const row = await this.sql
      .selectFrom('failed_requests')
      .select('latest')
      .where('application_id', '=', applicationId)
      .executeTakeFirst();
    return row ? (JSON.parse(row.latest) as FailedRequest[]) : [];
  }

  async saveFailures(applicationId: string, failures: FailedRequest[]): Promise<void> {
    const latest = JSON.stringify(failures);
    await this.sql
      .insertInto('failed_requests')
      .values({ application_id: applicationId, latest })
      .onConflict((conflict) => conflict.column('application_id').doUpdateSet({ latest }))
      .execute();
  }
}
