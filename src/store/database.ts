import { type Compilable, type CompiledQuery, type Kysely, type RawBuilder, sql } from 'kysely';
import { OutageError } from '../platform/outage-error.js';
import { errorCodeOf } from '../platform/setup-error.js';
import type { Tables } from './tables.js';

export type Sql = Kysely<Tables>;

/** Stands for the next argument of a prepared read. */
export const ARGUMENT: RawBuilder<string> = sql.val('');

export type PreparedRead<Row> = (...values: string[]) => Promise<Row | undefined>;

/** Makes other transactions that take the lock of this name wait until the current one ends. */
export type Lock = (connection: Sql, name: string) => Promise<void>;

/** What the store needs of a database engine. */
export interface Database {
  sql: Sql;
  lock: Lock;
  /** Builds a one-row read once, for paths where building it on each request would cost more than running it. */
  prepare<Row>(build: (sql: Sql) => Compilable<Row>): PreparedRead<Row>;
}

export interface OpenDatabase extends Database {
  close(): Promise<void>;
}

/** Runs prepared reads on Kysely's own connection, which is what lets them see an open transaction. */
export function databaseOver(connection: Sql, lock: Lock): Database {
  return {
    sql: connection,
    lock,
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

// Locks, full disks and lost connections, and rows that another request deleted halfway through this one.
const OUTAGE_CODES =
  /^(SQLITE_(BUSY|LOCKED|FULL|IOERR|CANTOPEN|READONLY|CONSTRAINT_FOREIGNKEY)|(08|40|53|57|58)\w{3}$|25006|23503|E(CONN|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|HOSTUNREACH|NETUNREACH))/;
/** The PostgreSQL driver gives these no code. */
const LOST_CONNECTION =
  /^(Connection terminated|timeout exceeded when trying to connect|Query read timeout)|is not queryable$/;

/** Whether the database could not serve now, as opposed to a fault in a query: the caller should try again. */
export function isOutage(error: unknown): boolean {
  return (
    error instanceof OutageError ||
    OUTAGE_CODES.test(errorCodeOf(error)) ||
    (error instanceof Error && LOST_CONNECTION.test(error.message))
  );
}
