import { sql as raw } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { isSqlite } from '../engines.js';

const CACHE_KIB = 64_000;

/**
 * At a commit SQLite writes every page that changed, and in a large index each new row changes another page. Only
 * larger commits let rows share pages again. PostgreSQL keeps its pages between commits, and gains nothing by them.
 */
export class BulkWriteStore extends AggregateStore {
  /** Makes room for the pages of a large commit, for as long as this process runs. False where those are of no use. */
  async prepare(): Promise<boolean> {
    if (isSqlite(this.sql)) await raw.raw(`pragma cache_size = -${CACHE_KIB}`).execute(this.sql);
    return isSqlite(this.sql);
  }

  /** It changes when another process has written. */
  async othersVersion(): Promise<number | undefined> {
    return (await raw<{ data_version: number }>`pragma data_version`.execute(this.sql)).rows[0]?.data_version;
  }
}
