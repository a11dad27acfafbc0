import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { systemClock } from '../../platform/clock.js';
import { reasonOf, SetupError } from '../../platform/setup-error.js';
import { copySqliteFile, isSoundSqliteFile, refuseIfInUse } from '../../store/sqlite/files.js';
import { markBackedUp, refuseFileIfCopiedAway } from '../../store/sqlite/marks.js';
import { openSqliteFile } from '../../store/sqlite/open.js';
import { auditOperator } from '../deps.js';
import { existingDatabasePath, type Location, sqlitePathOf } from './location.js';
import { makeFolder } from './master-key.js';
import { openInstallation } from './open.js';

function refusePostgres(location: Location): void {
  if (location.databaseUrl?.postgres)
    throw new SetupError('This command is for SQLite. For PostgreSQL, use pg_dump and pg_restore.');
}

/** Copies to a side file first, so that `target` is never half written. Returns that file's path. */
function checkedCopy(source: string, target: string): string {
  const partial = `${target}.partial`;
  try {
    writeFileSync(partial, '', { mode: 0o600 });
    copySqliteFile(source, partial);
    if (!isSoundSqliteFile(partial)) throw new Error('it is damaged, or is no Foyer database');
    const file = openSync(partial, 'r+');
    fsyncSync(file);
    closeSync(file);
    return partial;
  } catch (error) {
    rmSync(partial, { force: true });
    if (error instanceof SetupError) throw error;
    throw new SetupError(`Cannot copy ${source} to ${target}: ${reasonOf(error)}. Nothing was changed.`);
  }
}

/** Returns a warning if the backup was made, but the database could not note that. */
export function backUp(location: Location, file: string): string | undefined {
  refusePostgres(location);
  if (existsSync(file)) throw new SetupError(`${file} exists. Choose a new name, or remove it first.`);
  if (!existsSync(dirname(file))) throw new SetupError(`There is no folder ${dirname(file)}. Make it first.`);
  const path = existingDatabasePath(location);
  refuseFileIfCopiedAway(path);
  renameSync(checkedCopy(path, file), file);
  try {
    markBackedUp(path, systemClock.now());
    return undefined;
  } catch (error) {
    return `The backup is whole, but its time was not noted in ${path}: ${reasonOf(error)}. "foyer doctor" will not count it.`;
  }
}

/** Returns where the database that was there has been put, if there was one. */
export async function restore(location: Location, file: string): Promise<string | undefined> {
  refusePostgres(location);
  const path = sqlitePathOf(location);
  if (!existsSync(file)) throw new SetupError(`There is no backup at ${file}. Check the path.`);
  refuseIfInUse(path);
  for (const database of [path, file]) refuseFileIfCopiedAway(database);
  makeFolder(dirname(path));
  const partial = checkedCopy(file, path);
  try {
    await dropWhatMayBeSpent(partial, location);
    refuseIfInUse(path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }

  const aside = existsSync(path) ? `${path}.before-restore-${Date.now()}` : undefined;
  // A log left beside the new file would be replayed into it.
  for (const suffix of ['', '-wal', '-shm']) {
    if (aside && existsSync(path + suffix)) renameSync(path + suffix, aside + suffix);
    else rmSync(path + suffix, { force: true });
  }
  renameSync(partial, path);
  return aside;
}

/** Opening it also shows that the master key fits, before anything is replaced. */
async function dropWhatMayBeSpent(path: string, location: Location): Promise<void> {
  const database = openSqliteFile(path);
  try {
    const { store } = await openInstallation(database, location, systemClock);
    await store.expiredRows.clear(['sessions', 'codes', 'device_pairs', 'links', 'login_requests', 'outbox']);
    await auditOperator({ store, clock: systemClock }, 'restore');
  } finally {
    await database.close();
  }
}
