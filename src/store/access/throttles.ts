import { sql } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query } from '../prepared.js';
import type { Tables } from '../tables.js';

export interface Tally {
  count: number;
  lastAt: number;
  expiresAt: number;
}

const liveByKey: Query<Tally> = (sql) =>
  sql
    .selectFrom('throttles')
    .select(['count', 'last_at as lastAt', 'expires_at as expiresAt'])
    .where('key_hash', '=', ARGUMENT)
    .where('expires_at', '>', ARGUMENT);

/** Counts of recent attempts. They live in the database so that limits hold across restarts and processes. */
export class ThrottleStore extends AggregateStore {
  /** Inside a transaction it also locks these counts, so that checking and counting are one step on every node. */
  async findLive(keyHashes: string[], now: number): Promise<(Tally | undefined)[]> {
    if (this.sql.isTransaction) for (const keyHash of keyHashes.toSorted()) await this.takeLock(this.sql, keyHash);
    return Promise.all(keyHashes.map((keyHash) => this.read(liveByKey, keyHash, now)));
  }

  /** Adds one to each count. A count that is new or has run out starts at one and lasts until its `expiresAt`. */
  async increment(
    counts: (Pick<Tables['throttles'], 'owner' | 'name'> & { keyHash: string; expiresAt: number })[],
    now: number,
  ): Promise<void> {
    const ranOut = sql`throttles.expires_at <= excluded.last_at`;
    await this.sql
      .insertInto('throttles')
      .values(
        counts.map(({ keyHash, expiresAt, owner, name }) => ({
          key_hash: keyHash,
          owner,
          name,
          count: 1,
          last_at: now,
          expires_at: expiresAt,
        })),
      )
      .onConflict((conflict) =>
        conflict.column('key_hash').doUpdateSet({
          count: sql`case when ${ranOut} then 1 else throttles.count + 1 end`,
          expires_at: sql`case when ${ranOut} then excluded.expires_at else throttles.expires_at end`,
          last_at: now,
          owner: sql`excluded.owner`,
          name: sql`excluded.name`,
        }),
      )
      .execute();
  }

  /** The latest first. */
  liveOf(
    owners: string[],
    now: number,
    limit: number,
  ): Promise<(Tally & { name: string | null; owner: string | null })[]> {
    return this.sql
      .selectFrom('throttles')
      .select(['name', 'owner', 'count', 'last_at as lastAt', 'expires_at as expiresAt'])
      .where('owner', 'in', owners)
      .where('expires_at', '>', now)
      .orderBy('last_at', 'desc')
      .limit(limit)
      .execute();
  }

  async clearAllOf(owners: string[]): Promise<void> {
    await this.sql.deleteFrom('throttles').where('owner', 'in', owners).execute();
  }

  async clear(keyHash: string): Promise<void> {
    await this.sql.deleteFrom('throttles').where('key_hash', '=', keyHash).execute();
  }
}
