import type { Database } from './database.js';
import type { Sql } from './tables.js';

/** The queries about one kind of thing, on a database or within one of its transactions. */
export abstract class AggregateStore {
  protected readonly sql: Sql;
  protected readonly read: Database['read'];
  protected readonly takeLock: Database['lock'];

  constructor({ sql, read, lock }: Database) {
    this.sql = sql;
    this.read = read;
    this.takeLock = lock;
  }
}
