import { closeSync, existsSync, openSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import {
  type Compilable,
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  Kysely,
  type SqliteDatabase,
  SqliteDialect,
  SqliteDriver,
} from 'kysely';
import { reasonOf, SetupError } from '../platform/setup-error.js';
import { databaseOver, type Lock, type OpenDatabase, type PreparedRead, type Sql } from './database.js';
import { refuseNewerFormat } from './migrate.js';
import type { Tables } from './tables.js';

/** A transaction here already holds the one write lock. */
const noLock: Lock = async () => undefined;

/** Opens or creates a database file. One that is not ours to change is refused before anything is written. */
export function openSqliteFile(path: string): OpenDatabase {
  try {
    if (existsSync(path)) inspect(path);
    else closeSync(openSync(path, 'a', 0o600));
    const writer = new Sqlite(path);
    writer.pragma('journal_mode = WAL');
    writer.pragma('synchronous = FULL');
    // Hot reads get a connection of their own, so they neither wait for a transaction nor see inside one.
    const reader = new Sqlite(path, { readonly: true });
    const sql = connect(writer);
    return {
      sql,
      lock: noLock,
      prepare: (build) => prepareOn(reader, () => build(sql)),
      async close(): Promise<void> {
        reader.close();
        await sql.destroy();
      },
    };
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Cannot open the database ${path}: ${reasonOf(error)}. Check the path, or restore a backup.`);
  }
}

/** Empty, or a copy of an earlier snapshot. */
export function openSqliteInMemory(snapshot?: Buffer): OpenDatabase & { snapshot(): Buffer } {
  const connection = new Sqlite(snapshot ?? ':memory:');
  const sql = connect(connection);
  return { ...databaseOver(sql, noLock), snapshot: () => connection.serialize(), close: () => sql.destroy() };
}

function inspect(path: string): void {
  // A writable connection would fold a leftover log into the file; a read-only one would leave a new log behind.
  const connection = new Sqlite(path, { readonly: existsSync(`${path}-wal`) });
  try {
    const tables = connection.prepare("select name from sqlite_master where type = 'table'").pluck().all();
    if (tables.length === 0) return;
    if (!tables.includes('installation')) {
      throw new SetupError(`The database ${path} belongs to another program. Give Foyer a file of its own.`);
    }
    refuseNewerFormat(Number(connection.prepare('select format from installation').pluck().get()));
  } finally {
    connection.close();
  }
}

function prepareOn<Row>(connection: Sqlite.Database, build: () => Compilable<Row>): PreparedRead<Row> {
  let statement: Sqlite.Statement<string[], Row> | undefined;
  return async (...values) => {
    statement ??= connection.prepare<string[], Row>(build().compile().sql);
    return statement.get(...values);
  };
}

/** Takes the write lock at once: a transaction that upgrades later fails, without waiting, beside another process. */
class ImmediateDriver extends SqliteDriver {
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw('begin immediate'));
  }

  /** On a full disk SQLite has rolled back by itself. Failing to do it again must not hide that cause. */
  override async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    await super.rollbackTransaction(connection).catch(() => undefined);
  }
}

function connect(connection: Sqlite.Database): Sql {
  connection.pragma('foreign_keys = ON');
  const database: SqliteDatabase = connection;
  class ImmediateDialect extends SqliteDialect {
    override createDriver(): Driver {
      return new ImmediateDriver({ database });
    }
  }
  return new Kysely<Tables>({ dialect: new ImmediateDialect({ database }) });
}
