import { sql as raw } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { isSqlite } from '../engines.js';

const CACHE_KIB = 64_000;
/** Several commits' worth, so that a page which each of them changed is moved into the file once. */
const LOG_PAGES = 50_000;

/**
 * At a commit SQLite writes every page that changed, and in a large index each new row changes another page. Only
 * larger commits let rows share pages again. PostgreSQL keeps its pages between commits, and gains nothing by them.
 */
export class BulkWriteStore extends AggregateStore {
  /** Makes room for the pages of a large commit, for as long as this process runs. False where those are of no use. */
  async prepare(): Promise<boolean> {
    if (!isSqlite(this.sql)) return false;
    for (const setting of [`cache_size = -${CACHE_KIB}`, `wal_autocheckpoint = ${LOG_PAGES}`])
      await raw.raw(`pragma ${setting}`).execute(this.sql);
    return true;
  }

  /** It changes when another process has written. */
  async othersVersion(): Promise<number | undefined> {
    return (await raw<{ data_version: number }>`pragma data_version`.execute(this.sql)).rows[0]?.data_version;
  }
}
