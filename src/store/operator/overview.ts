import { sql } from 'kysely';
import { AggregateStore } from '../aggregate.js';

const total = sql<number>`cast(sum(count) as bigint)`.as('total');
// Spelt out, since only then is its index used.
const isSignIns = sql<boolean>`metric = 'signIns'`;

/** Figures about the whole installation. */
export class OverviewStore extends AggregateStore {
  async signInsByDay(firstDay: number): Promise<Map<number, number>> {
    const rows = await this.sql
      .selectFrom('daily_counts')
      .select(['day', total])
      .where(isSignIns)
      .where('day', '>=', firstDay)
      .groupBy('day')
      .execute();
    return new Map(rows.map((row) => [row.day, row.total]));
  }

  busiestApps(firstDay: number, limit: number): Promise<{ applicationId: string; total: number }[]> {
    return this.sql
      .selectFrom('daily_counts')
      .select(['application_id as applicationId', total])
      .where(isSignIns)
      .where('day', '>=', firstDay)
      .groupBy('application_id')
      .orderBy('total', 'desc')
      .limit(limit)
      .execute();
  }

  async health(): Promise<{ stuckMails: number; backedUpAt: number | undefined }> {
    const row = await this.sql
      .selectFrom('installation')
      .select(['backed_up_at', sql<number>`(select count(*) from outbox where attempts > 1)`.as('stuck')])
      .executeTakeFirstOrThrow();
    return { stuckMails: Number(row.stuck), backedUpAt: row.backed_up_at ?? undefined };
  }
}
