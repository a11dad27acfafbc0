import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Activity } from '../apps/activity.js';
import type { AppDeps } from '../apps/deps.js';
import type { Clock } from '../platform/clock.js';
import type { Keyring } from '../platform/keyring.js';
import { SetupError } from '../platform/setup-error.js';
import type { OpenDatabase } from '../store/database.js';
import { openSqliteFile, type SqliteUse } from '../store/sqlite.js';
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

export interface DatabaseWithWarnings extends OpenDatabase {
  /** What the operator should hear at the start. */
  warnings: string[];
}

export function sqlitePathOf({ databaseUrl, data }: Settings): string {
  return databaseUrl?.sqlite ? resolve(databaseUrl.sqlite) : resolve(data, 'foyer.db');
}

export function existingDatabasePath(settings: Settings): string {
  const path = sqlitePathOf(settings);
  if (existsSync(path)) return path;
  throw new SetupError(
    `There is no database at ${path}. Give the --data that "foyer serve" uses, and start it once first.`,
  );
}

export async function openDatabase(settings: Settings, use?: SqliteUse): Promise<DatabaseWithWarnings> {
  if (settings.databaseUrl?.postgres)
    return (await import('../store/postgres/open.js')).openPostgres(settings.databaseUrl.postgres);
  const path = sqlitePathOf(settings);
  makeFolder(dirname(path));
  return { warnings: [], ...(await openSqliteFile(path, use)) };
}

/** For a command: a mistyped path, database name or search path must not become a new, empty installation. */
export async function openExistingDatabase(settings: Settings): Promise<DatabaseWithWarnings> {
  const url = settings.databaseUrl?.postgres;
  if (url) return (await import('../store/postgres/open.js')).openPostgres(url, { mustExist: true });
  return { warnings: [], ...(await openSqliteFile(existingDatabasePath(settings))) };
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

/** What the rules need. Mail that they queue waits for a server's next round. */
export function appDepsOf(installation: Installation, settings: Settings, clock: Clock): AppDeps {
  return {
    ...installation,
    clock,
    activity: new Activity(installation.store, clock),
    wakeMailer: () => undefined,
    strictByDefault: settings.strictMode === 'on',
    consoleOpenToAnyone: settings.consoleAccess === 'anyone',
    accountPolicy: {
      passwordMinLength: settings.passwordMinLength,
      serviceName: settings.brandName,
      signUpOpen: settings.signUp === 'open',
      requiresVerifiedEmail: settings.emailVerification === 'required',
    },
  };
}
