import type { Command } from 'commander';
import type { OperatorDeps } from '../operator/deps.js';
import { systemClock } from '../platform/clock.js';
import { ruleDepsOf } from '../server/rule-deps.js';
import { readSettings, type Settings, settingNames } from '../server/settings/settings.js';
import type { SettingName } from '../server/settings/table.js';
import { variableWarnings } from '../server/settings/variables.js';
import { addSettingFlags } from './setting-flags.js';
import { remark } from './terminal.js';

export interface CommandDeps extends OperatorDeps {
  settings: Settings;
}

type Flags = Record<string, string | boolean | undefined>;

/** The flags that say which installation an operator's command works on. */
export function addInstallationFlags(command: Command, ...more: SettingName[]): Command {
  command.hook('preAction', () => {
    for (const warning of variableWarnings(process.env)) remark(`Warning: ${warning}`);
  });
  return addSettingFlags(command, ['data', 'databaseUrl', 'masterKey', ...more]);
}

export function settingsIn(flags: Flags): Settings {
  return readSettings(
    Object.fromEntries(Object.entries(flags).filter(([name]) => settingNames.includes(name as SettingName))),
  );
}

/** Gives a command the installation flags, and runs `work` on that installation. The server may be running meanwhile. */
export function onInstallation<Options>(
  command: Command,
  work: (deps: CommandDeps, args: string[], options: Options) => Promise<void>,
  ...more: SettingName[]
): void {
  addInstallationFlags(command, ...more).action(async () => {
    const settings = settingsIn(command.opts());
    const { openExistingDatabase, openInstallation } = await import('../operator/installation/open.js');
    const database = await openExistingDatabase(settings);
    try {
      for (const warning of database.warnings) remark(`Warning: ${warning}`);
      const deps = ruleDepsOf(await openInstallation(database, settings, systemClock), settings, systemClock);
      await work(
        { ...deps, settings },
        command.args.map((argument) => argument.trim()),
        command.opts() as Options,
      );
      await deps.activity.flush();
    } finally {
      await database.close();
    }
  });
}
