import type { Database, Sql } from './database.js';

export interface WrappedKey {
  id: number;
  purpose: string;
  wrapped: string;
}

/** What is settled at a database's first start: its id prefix and its keys. */
export class InstallationStore {
  readonly #sql: Sql;

  constructor(database: Database) {
    this.#sql = database.sql;
  }

  /** Stores `prefix` unless there is one already, and returns the one that holds. */
  async settleIdPrefix(prefix: string): Promise<string> {
    await this.#sql.updateTable('installation').set({ id_prefix: prefix }).where('id_prefix', 'is', null).execute();
    const row = await this.#sql.selectFrom('installation').select('id_prefix').executeTakeFirstOrThrow();
    return row.id_prefix ?? prefix;
  }

  /** Oldest first. */
  keys(): Promise<WrappedKey[]> {
    return this.#sql.selectFrom('keys').select(['id', 'purpose', 'wrapped']).orderBy('id').execute();
  }

  async addKey(key: WrappedKey, now: number): Promise<void> {
    await this.#sql
      .insertInto('keys')
      .values({ ...key, created_at: now })
      .execute();
  }
}
