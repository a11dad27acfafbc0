import { closeSync, existsSync, openSync } from 'node:fs';
import { setImmediate as endOfTurn } from 'node:timers/promises';
import { type Dialect, Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import { SECOND } from '../../platform/clock.js';
import { reasonOf, SetupError } from '../../platform/setup-error.js';
import type { OpenDatabase } from '../database.js';
import { refuseNewerFormat } from '../migrations/migrate.js';
import { compiledOnce, type Query } from '../prepared.js';
import type { Tables } from '../tables.js';
import { connectSqlite, type SqliteConnection } from './driver.js';
import { refuseIfCopiedAway } from './marks.js';
import { SqliteTurns } from './turns.js';

/** The most that SQLite will map. */
const MAPPED_BYTES = 0x7fff0000;
const CHECKPOINT_INTERVAL = 2 * SECOND;
const SPARE_PAGES = 64;
const PAGES_FREED_AT_ONCE = 1000;
const KEPT_LOG_BYTES = 32 * 2 ** 20;
/** About as much. SQLite's own limit of 1,000 would move the same busy pages into the file many times a second. */
const MAX_LOG_PAGES = 8000;

export interface SqliteUse {
  /** Reading through a memory map is quicker, but far slower where another process writes often: each write undoes the map. */
  isMainWriter?: boolean;
}

/** Opens or creates a database file. One that is not ours to change is refused before anything is written. */
export function openSqliteFile(path: string, { isMainWriter }: SqliteUse = {}): OpenDatabase {
  try {
    if (existsSync(path)) inspect(path);
    else closeSync(openSync(path, 'a', 0o600));

    const connection = connectSqlite(path);
    // It can be chosen only for a new file.
    if (connection.pragma('page_count', { simple: true }) === 0) connection.pragma('auto_vacuum = incremental');
    connection.pragma('journal_mode = WAL');
    connection.pragma('synchronous = FULL');
    if (isMainWriter) connection.pragma(`mmap_size = ${MAPPED_BYTES}`);
    // A large import leaves a large log behind.
    if (isMainWriter) connection.pragma(`journal_size_limit = ${KEPT_LOG_BYTES}`);
    connection.pragma(`wal_autocheckpoint = ${MAX_LOG_PAGES}`);
    const database = databaseOn(connection, endOfTurn);
    const checkpoints = setInterval(() => checkpoint(connection), CHECKPOINT_INTERVAL).unref();
    const close = (): Promise<void> => {
      clearInterval(checkpoints);
      // SQLite does this as the last connection closes, and workers that stop together may each see another.
      checkpoint(connection);
      return database.close();
    };
    return { ...database, close };
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Cannot open the database ${path}: ${reasonOf(error)}. Check the path, or restore a backup.`);
  }
}

/** Empty, or a copy of an earlier snapshot. */
export function openSqliteInMemory(snapshot?: Buffer): OpenDatabase & { snapshot(): Buffer } {
  const connection = connectSqlite(snapshot ?? ':memory:');
  // There is no disk to wait for, and a test may have faked the timers.
  return { ...databaseOn(connection, () => Promise.resolve()), snapshot: () => connection.serialize() };
}

/**
 * Moves the log into the file, whichever process wrote it. SQLite alone does that only once it is large, so someone who
 * copied the file of a quiet server would get none of its data. With nothing to move, it does not touch the disk.
 */
function checkpoint(connection: SqliteConnection): void {
  try {
    if (connection.inTransaction) return;
    // After a flood has been swept, the file shrinks again, a little at a time.
    if (Number(connection.pragma('freelist_count', { simple: true })) > SPARE_PAGES)
      connection.pragma(`incremental_vacuum(${PAGES_FREED_AT_ONCE})`);
    connection.pragma('wal_checkpoint(passive)');
  } catch {
    // The log still holds everything, and a full disk shows in the writes that it fails.
  }
}

function inspect(path: string): void {
  // A writable connection would fold a leftover log into the file; a read-only one would leave a new log behind.
  const connection = connectSqlite(path, { readonly: existsSync(`${path}-wal`) });
  try {
    const tables = connection.prepare("select name from sqlite_master where type = 'table'").pluck().all();
    if (tables.length === 0) return;
    if (!tables.includes('installation')) {
      throw new SetupError(`The database ${path} belongs to another program. Give Foyer a file of its own.`);
    }
    refuseNewerFormat(Number(connection.prepare('select format from installation').pluck().get()));
    refuseIfCopiedAway(connection, path);
  } finally {
    connection.close();
  }
}

function databaseOn(connection: SqliteConnection, gather: () => Promise<unknown>): OpenDatabase {
  connection.pragma('foreign_keys = ON');
  const turns = new SqliteTurns(connection, gather);
  const dialect: Dialect = {
    createDriver: () => turns,
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (sql) => new SqliteIntrospector(sql),
  };
  const sql = new Kysely<Tables>({ dialect });

  return {
    sql,
    // A transaction here already holds the one write lock.
    lock: async () => undefined,
    read<Row>(query: Query<Row>, ...values: unknown[]): Promise<Row | undefined> {
      return turns.read(compiledOnce(sql, query).sql, values) as Promise<Row | undefined>;
    },
    close: () => turns.destroy(),
  };
}
