// Reads the installation without the migration and the new keys that opening it may bring.

import { type Keyring, lastingPurposes } from '../../platform/keyring.js';
import { SetupError } from '../../platform/setup-error.js';
import { type Vitals, vitalsOf } from '../../store/operator/vitals.js';
import type { PostgresFacts } from '../../store/postgres/inspect.js';
import { keyringOfRows } from './keys.js';
import { existingDatabasePath, type Location } from './location.js';
import { openExistingDatabase } from './open.js';

export { refuseNewerFormat } from '../../store/migrations/migrate.js';

export async function readDatabase(location: Location): Promise<Vitals & { warnings: string[] }> {
  if (!location.databaseUrl?.postgres) {
    const { inspectSqliteFile } = await import('../../store/sqlite/inspect.js');
    return { ...(await inspectSqliteFile(existingDatabasePath(location))), warnings: [] };
  }
  const database = await openExistingDatabase(location);
  try {
    return { ...(await vitalsOf(database)), warnings: database.warnings };
  } finally {
    await database.close();
  }
}

export function keyringOf({ keys }: Vitals, location: Location): Keyring {
  if ([...lastingPurposes, 'token'].some((wanted) => !keys.some(({ purpose }) => purpose === wanted)))
    throw new SetupError('The database does not have all its keys yet. Start "foyer serve" once.');
  return keyringOfRows(keys, location);
}

export async function readPostgresFacts({ databaseUrl }: Location): Promise<PostgresFacts | undefined> {
  const url = databaseUrl?.postgres;
  return url ? (await import('../../store/postgres/inspect.js')).inspectPostgres(url) : undefined;
}
