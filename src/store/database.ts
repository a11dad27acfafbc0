import { type Compilable, type CompiledQuery, type Kysely, type RawBuilder, sql } from 'kysely';
import type { Tables } from './tables.js';

export type Sql = Kysely<Tables>;

/** Stands for the next argument of a prepared read. */
export const ARGUMENT: RawBuilder<string> = sql.val('');

export type PreparedRead<Row> = (...values: string[]) => Promise<Row | undefined>;

/** What the store needs of a database engine. */
export interface Database {
  sql: Sql;
  /** Builds a one-row read once, for paths where building it on each request would cost more than running it. */
  prepare<Row>(build: (sql: Sql) => Compilable<Row>): PreparedRead<Row>;
}

export interface OpenDatabase extends Database {
  close(): Promise<void>;
}

/** Runs prepared reads on Kysely's own connection, which is what lets them see an open transaction. */
export function databaseOver(connection: Sql): Database {
  return {
    sql: connection,
    prepare<Row>(build: (sql: Sql) => Compilable<Row>): PreparedRead<Row> {
      let query: CompiledQuery<Row> | undefined;
      return async (...parameters) => {
        query ??= build(connection).compile();
        return (await connection.executeQuery<Row>({ ...query, parameters })).rows[0];
      };
    },
  };
}

/** Runs `work` in a transaction, or in the one that is already open. */
export function atomically<Result>(connection: Sql, work: (sql: Sql) => Promise<Result>): Promise<Result> {
  return connection.isTransaction ? work(connection) : connection.transaction().execute(work);
}

/** Whether the database could not serve now, as opposed to a fault in a query: the caller should try again. */
export function isOutage(error: unknown): boolean {
  return error instanceof Error && 'code' in error && /^SQLITE_(BUSY|LOCKED|FULL|IOERR)/.test(String(error.code));
}
