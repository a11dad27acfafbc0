import { systemClock } from '../../platform/clock.js';
import { SetupError } from '../../platform/setup-error.js';
import { copyToPostgres } from '../../store/postgres/copy-from-sqlite.js';
import { refuseIfInUse } from '../../store/sqlite/files.js';
import { reclaimFile } from '../../store/sqlite/marks.js';
import { existingDatabasePath, type Location } from './location.js';
import { openDatabase, openInstallation } from './open.js';

/** `counts` has the rows of each table. */
export async function copyDatabase(
  source: Location,
  target: Location,
): Promise<{ path: string; counts: Record<string, number>; warnings: string[] }> {
  if (!target.databaseUrl?.postgres || source.databaseUrl?.postgres)
    throw new SetupError('It copies from SQLite to PostgreSQL. Give the target as --database-url postgres://…');
  const path = existingDatabasePath(source);
  refuseIfInUse(path);
  // Brings the source to this release's format, and shows that the master key is at hand.
  const sqlite = await openDatabase(source);
  await openInstallation(sqlite, source, systemClock).finally(sqlite.close);

  const postgres = await openDatabase(target);
  const counts = await copyToPostgres(path, postgres, systemClock.now()).finally(postgres.close);
  return { path, counts, warnings: postgres.warnings };
}

export function reclaimDatabase(location: Location): { path: string; wasCopiedAway: boolean } {
  if (location.databaseUrl?.postgres)
    throw new SetupError('This command is for the SQLite file. Take --database-url or FOYER_DATABASE_URL away first.');
  const path = existingDatabasePath(location);
  return { path, wasCopiedAway: reclaimFile(path) };
}
