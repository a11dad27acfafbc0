import { dirname, resolve } from 'node:path';
import type { Clock } from '../platform/clock.js';
import type { Keyring } from '../platform/keyring.js';
import { SetupError } from '../platform/setup-error.js';
import type { OpenDatabase } from '../store/database.js';
import { openSqliteFile } from '../store/sqlite.js';
import { createStore, type Store } from '../store/store.js';
import { openKeyring } from './keys.js';
import { makeFolder } from './master-key.js';
import type { Settings } from './settings.js';

/** A database that is ready for use, with its keys. */
export interface Installation {
  store: Store;
  keys: Keyring;
  idPrefix: string;
}

export function databasePathOf(settings: Settings): string {
  return settings.databaseUrl ? resolve(settings.databaseUrl) : resolve(settings.data, 'foyer.db');
}

export function openDatabase(settings: Settings): OpenDatabase {
  const path = databasePathOf(settings);
  makeFolder(dirname(path));
  return openSqliteFile(path);
}

/** All in one transaction, so that a refusal, such as a wrong master key, leaves the database as it was. */
export async function openInstallation(
  database: OpenDatabase,
  settings: Settings,
  clock: Clock,
): Promise<Installation> {
  const store = createStore(database);
  return store.transaction(async (inTransaction) => {
    await inTransaction.migrate();
    const keys = await openKeyring(inTransaction, settings, clock.now());
    const idPrefix = await inTransaction.installation.settleIdPrefix(settings.idPrefix);
    if (settings.idPrefix && settings.idPrefix !== idPrefix) {
      throw new SetupError(
        `This database's ids start with "${idPrefix}", and apps have stored them. Leave --id-prefix out.`,
      );
    }
    return { store, keys, idPrefix };
  });
}
