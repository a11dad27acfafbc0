import { dirname } from 'node:path';
import type { Clock } from '../../platform/clock.js';
import type { Keyring } from '../../platform/keyring.js';
import { errorCodeOf, reasonOf, SetupError } from '../../platform/setup-error.js';
import { isOutage, type OpenDatabase } from '../../store/database.js';
import { openSqliteFile, type SqliteUse } from '../../store/sqlite/open.js';
import { createStore, type Store } from '../../store/store.js';
import { openKeyring } from './keys.js';
import { existingDatabasePath, type Location, sqlitePathOf } from './location.js';
import { makeFolder } from './master-key.js';

/** A database that is ready for use, with its keys. */
export interface Installation {
  store: Store;
  keys: Keyring;
  idPrefix: string;
}

export interface DatabaseWithWarnings extends OpenDatabase {
  /** What the operator should hear at the start. */
  warnings: string[];
}

export async function openDatabase(location: Location, use?: SqliteUse): Promise<DatabaseWithWarnings> {
  if (location.databaseUrl?.postgres)
    return (await import('../../store/postgres/open.js')).openPostgres(location.databaseUrl.postgres);
  const path = sqlitePathOf(location);
  makeFolder(dirname(path));
  return { warnings: [], ...(await openSqliteFile(path, use)) };
}

/** For a command: a mistyped path, database name or search path must not become a new, empty installation. */
export async function openExistingDatabase(location: Location): Promise<DatabaseWithWarnings> {
  const url = location.databaseUrl?.postgres;
  if (url) return (await import('../../store/postgres/open.js')).openPostgres(url, { mustExist: true });
  return { warnings: [], ...(await openSqliteFile(existingDatabasePath(location))) };
}

/** All in one transaction, so that a refusal, such as a wrong master key, leaves the database as it was. */
export async function openInstallation(
  database: OpenDatabase,
  location: Location,
  clock: Clock,
): Promise<Installation> {
  const store = createStore(database);
  const open = (): Promise<Installation> =>
    store.transaction(async (inTransaction) => {
      await inTransaction.migrate();
      const keys = await openKeyring(inTransaction, location, clock.now());
      const idPrefix = await inTransaction.installation.settleIdPrefix(location.idPrefix);
      if (location.idPrefix && location.idPrefix !== idPrefix) {
        throw new SetupError(
          `This database's ids start with "${idPrefix}", and apps have stored them. Leave --id-prefix out.`,
        );
      }
      return { store, keys, idPrefix };
    });
  // A migration takes as long as the tables are large, and the other nodes wait for it.
  return database.unhurried ? database.unhurried(open) : open();
}

/** Empty, or a copy of an earlier snapshot. It is for the test kit. */
export { openSqliteInMemory as openMemoryDatabase } from '../../store/sqlite/open.js';

export function checkDatabaseIsReady({ store }: Pick<Installation, 'store'>): Promise<unknown> {
  return store.checkReady();
}

/** For an error that the database, and not Foyer, is to blame for. */
export function describeDatabaseFailure(error: unknown): string | undefined {
  if (isOutage(error)) return `The database is not available: ${reasonOf(error)}. Try again.`;
  return /^[0-9]\w{4}$/.test(errorCodeOf(error))
    ? `PostgreSQL refused: ${reasonOf(error)}. Give Foyer an empty database that its user owns.`
    : undefined;
}
