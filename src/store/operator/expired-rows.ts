import { sql } from 'kysely';
import { AggregateStore } from '../aggregate.js';

const primaryKeys = {
  audit_events: 'id',
  codes: 'code_hash',
  daily_counts: 'application_id, day, metric',
  device_pairs: 'device_code_hash',
  ended_links: 'authorization_id',
  imports: 'user_id',
  links: 'token_hash',
  login_requests: 'id_hash',
  notices: 'id',
  rotations: 'authorization_id, grant_id',
  spent_challenges: 'id',
  sessions: 'id_hash',
  throttles: 'key_hash',
} as const;

export type ShortLivedTable = keyof typeof primaryKeys;

export class ExpiredRowStore extends AggregateStore {
  /** Deletes up to `limit` rows that had expired by `time`, and says how many there were. */
  async remove(name: ShortLivedTable, time: number, limit: number): Promise<number> {
    const table = sql.table(name);
    const key = sql.raw(primaryKeys[name]);
    const expired = sql`select ${key} from ${table} where ${sql.ref(name === 'audit_events' ? 'at' : 'expires_at')} <= ${time} limit ${limit}`;
    const result = await sql`delete from ${table} where (${key}) in (${expired})`.execute(this.sql);
    return Number(result.numAffectedRows ?? 0);
  }

  async clear(tables: (ShortLivedTable | 'outbox')[]): Promise<void> {
    for (const table of tables) await this.sql.deleteFrom(table).execute();
  }
}
