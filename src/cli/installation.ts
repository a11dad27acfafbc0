import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { type Clock, systemClock } from '../platform/clock.js';
import { SetupError } from '../platform/setup-error.js';
import type { Installation } from '../server/installation.js';
import { readSettings, type SettingName, type Settings } from '../server/settings.js';
import { addSettingFlags } from './setting-flags.js';

export interface CommandDeps extends Installation {
  clock: Clock;
  settings: Settings;
}

/** The flags that say which installation an operator's command works on. */
export function addInstallationFlags(command: Command, ...more: SettingName[]): Command {
  return addSettingFlags(command, ['data', 'databaseUrl', 'masterKey', ...more]);
}

/** Opens an existing installation for `work`. The server may be running meanwhile. */
export async function withInstallation(
  flags: Partial<Record<SettingName, string>>,
  work: (deps: CommandDeps) => Promise<void>,
): Promise<void> {
  const settings = readSettings(flags);
  const { databasePathOf, openDatabase, openInstallation } = await import('../server/installation.js');
  const path = databasePathOf(settings);
  if (!existsSync(path))
    throw new SetupError(`There is no database at ${path}. Give the --data that "foyer serve" uses.`);
  const database = openDatabase(settings);
  try {
    await work({ ...(await openInstallation(database, settings, systemClock)), clock: systemClock, settings });
  } finally {
    await database.close();
  }
}
