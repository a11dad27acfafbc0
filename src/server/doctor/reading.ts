// Reads the installation without the migration and the new keys that opening it may bring.
import { type Keyring, lastingPurposes } from '../../platform/keyring.js';
import { SetupError } from '../../platform/setup-error.js';
import type { Store } from '../../store/store.js';
import { type Vitals, vitalsOf } from '../../store/vitals.js';
import { existingDatabasePath, openExistingDatabase } from '../installation.js';
import { openKeyring } from '../keys.js';
import type { Settings } from '../settings.js';

export async function readDatabase(settings: Settings): Promise<Vitals & { warnings: string[] }> {
  if (!settings.databaseUrl?.postgres) {
    const { inspectSqliteFile } = await import('../../store/sqlite-inspect.js');
    return { ...(await inspectSqliteFile(existingDatabasePath(settings))), warnings: [] };
  }
  const database = await openExistingDatabase(settings);
  try {
    return { ...(await vitalsOf(database)), warnings: database.warnings };
  } finally {
    await database.close();
  }
}

export function keyringOf({ keys }: Vitals, settings: Settings): Promise<Keyring> {
  if ([...lastingPurposes, 'token'].some((wanted) => !keys.some(({ purpose }) => purpose === wanted)))
    throw new SetupError('The database does not have all its keys yet. Start "foyer serve" once.');
  // With every key there it only reads, and this stand-in could not write.
  const rowsAlone = { installation: { keys: async () => keys } } as Store;
  return openKeyring(rowsAlone, settings, Date.now());
}
