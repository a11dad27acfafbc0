import { OutageError } from '../platform/outage-error.js';
import { errorCodeOf } from '../platform/setup-error.js';
import { type Query, runPrepared } from './prepared.js';
import type { Sql } from './tables.js';

/** Makes other transactions that take the lock of this name wait until the current one ends. */
export type Lock = (connection: Sql, name: string) => Promise<void>;

/** What the store needs of a database engine. */
export interface Database {
  sql: Sql;
  lock: Lock;
  /** The first row. Those that are begun in one turn share a round trip. */
  read<Row>(query: Query<Row>, ...values: (string | number)[]): Promise<Row | undefined>;
}

export interface OpenDatabase extends Database {
  /** Where statements have a time limit, lifts it from the transactions that `work` begins. */
  unhurried?<Result>(work: () => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

/** The database as an open transaction sees it. */
export function withinTransaction(transaction: Sql, lock: Lock): Database {
  return {
    sql: transaction,
    lock,
    read: async <Row>(query: Query<Row>, ...parameters: unknown[]) =>
      (await runPrepared(transaction, query, ...parameters)).rows[0],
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
