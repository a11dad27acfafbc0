// What has been done with a database file as a whole. It is read and written without migrating the file.
import { existsSync } from 'node:fs';
import { reasonOf, SetupError } from '../../platform/setup-error.js';
import { connectSqlite, type SqliteConnection } from './driver.js';

type Mark = 'copied_away_at' | 'backed_up_at';

/** Undefined in a database of format 1, which has no marks. */
function markOf(connection: SqliteConnection, mark: Mark): number | null | undefined {
  return connection.prepare<[], Record<Mark, number | null>>('select * from installation').get()?.[mark];
}

export function setMark(connection: SqliteConnection, mark: Mark, time: number | null): void {
  if (markOf(connection, mark) !== undefined) connection.prepare(`update installation set ${mark} = ?`).run(time);
}

function onFile<Result>(path: string, work: (connection: SqliteConnection) => Result, readonly = false): Result {
  const connection = connectSqlite(path, { fileMustExist: true, readonly });
  try {
    return work(connection);
  } finally {
    connection.close();
  }
}

export function refuseIfCopiedAway(connection: SqliteConnection, path: string): void {
  const time = markOf(connection, 'copied_away_at');
  if (!time) return;
  throw new SetupError(
    `The database ${path} was copied to PostgreSQL on ${new Date(time).toISOString().slice(0, 10)}, and is out of use. ` +
      'Give the --database-url or FOYER_DATABASE_URL that the server has. To go back to this file, run "foyer db reclaim".',
  );
}

/** A file that is missing or damaged is left for the caller to deal with. */
export function refuseFileIfCopiedAway(path: string): void {
  try {
    // A writable connection would fold a leftover log into the file; a read-only one would leave a new log behind.
    onFile(path, (connection) => refuseIfCopiedAway(connection, path), existsSync(`${path}-wal`));
  } catch (error) {
    if (error instanceof SetupError) throw error;
  }
}

export function markBackedUp(path: string, now: number): void {
  onFile(path, (connection) => setMark(connection, 'backed_up_at', now));
}

/** Returns whether the file had been copied away. */
export function reclaimFile(path: string): boolean {
  try {
    return onFile(path, (connection) => {
      const wasCopied = Boolean(markOf(connection, 'copied_away_at'));
      if (wasCopied) setMark(connection, 'copied_away_at', null);
      return wasCopied;
    });
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Cannot change the database ${path}: ${reasonOf(error)}. Check the path and its rights.`);
  }
}
