import { existsSync } from 'node:fs';
import { errorCodeOf, SetupError } from '../../platform/setup-error.js';
import { connectSqlite, type SqliteConnection } from './driver.js';

/** Writes a consistent copy into an empty file, from one read transaction, while other processes go on writing. */
export function copySqliteFile(source: string, target: string): void {
  const connection = connectSqlite(source, { readonly: true, fileMustExist: true });
  try {
    connection.prepare('vacuum into ?').run(target);
  } finally {
    connection.close();
  }
}

/** Whether the file is whole, and holds a Foyer installation. */
export function isSoundSqliteFile(path: string): boolean {
  const connection = connectSqlite(path, { fileMustExist: true });
  try {
    return (
      connection.pragma('integrity_check', { simple: true }) === 'ok' &&
      Boolean(connection.prepare('select 1 from keys').get())
    );
  } catch {
    return false;
  } finally {
    connection.close();
  }
}

/** Opens the file so that no other process can, and refuses if one has it open. Closing it lets go. */
export function lockSqliteFile(path: string): SqliteConnection {
  const connection = connectSqlite(path, { timeout: 0, fileMustExist: true });
  try {
    connection.pragma('locking_mode = EXCLUSIVE');
    connection.exec('begin exclusive; commit');
    return connection;
  } catch (error) {
    connection.close();
    if (!errorCodeOf(error).startsWith('SQLITE_BUSY')) throw error;
    throw new SetupError(`The database ${path} is in use. Stop the server first.`);
  }
}

/** Refuses a file that is in use. One that is missing or damaged is in nobody's use. */
export function refuseIfInUse(path: string): void {
  try {
    if (existsSync(path)) lockSqliteFile(path).close();
  } catch (error) {
    if (error instanceof SetupError) throw error;
  }
}
