import { existsSync } from 'node:fs';
import { reasonOf, SetupError } from '../../platform/setup-error.js';
import { refuseNewerFormat } from '../migrations/migrate.js';
import { readVitals, type Vitals } from '../operator/vitals.js';
import { connectSqlite, type SqliteConnection } from './driver.js';

/** Checks that a file is whole and reads its vitals. It leaves the file, and its journal mode, as they are. */
export async function inspectSqliteFile(path: string): Promise<Vitals> {
  let connection: SqliteConnection | undefined;
  try {
    // Without a log beside the file, a read-only connection would leave a new one behind.
    const open = connectSqlite(path, { fileMustExist: true, readonly: existsSync(`${path}-wal`) });
    connection = open;
    open.pragma('query_only = ON');
    if (open.pragma('quick_check', { simple: true }) !== 'ok') throw new Error('it is damaged');
    refuseNewerFormat(Number(open.prepare('select format from installation').pluck().get()));
    return await readVitals((statement) => open.prepare<[], Record<string, unknown>>(statement).all());
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(
      `Cannot read the database ${path}: ${reasonOf(error)}. Check the path and its rights, or restore a backup.`,
    );
  } finally {
    connection?.close();
  }
}
