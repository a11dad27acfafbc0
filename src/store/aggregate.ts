import type { Database } from './database.js';
import type { Sql } from './tables.js';

/** The queries about one kind of thing, on a database or within one of its transactions. */
export abstract class AggregateStore {
  // Each transaction makes every store anew, and to define these before they are set would take four times as long.
  declare protected readonly sql: Sql;
  declare protected readonly read: Database['read'];
  declare protected readonly takeLock: Database['lock'];

  constructor({ sql, read, lock }: Database) {
    this.sql = sql;
    this.read = read;
    this.takeLock = lock;
  }
}
