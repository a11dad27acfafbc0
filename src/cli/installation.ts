import type { Command } from 'commander';
import { audit } from '../accounts/audit.js';
import type { AppDeps } from '../apps/deps.js';
import { systemClock } from '../platform/clock.js';
import { variableWarnings } from '../server/setting-variables.js';
import { readSettings, type SettingName, type Settings, settingNames } from '../server/settings.js';
import { addSettingFlags } from './setting-flags.js';
import { remark } from './terminal.js';

export interface CommandDeps extends AppDeps {
  settings: Settings;
  /** Notes in the audit record that this command changed something. */
  record(details?: { userId?: string; subject?: string }): Promise<void>;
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
    const { appDepsOf, openExistingDatabase, openInstallation } = await import('../server/installation.js');
    const database = await openExistingDatabase(settings);
    try {
      for (const warning of database.warnings) remark(`Warning: ${warning}`);
      const deps = appDepsOf(await openInstallation(database, settings, systemClock), settings, systemClock);
      const name = `${command.parent?.name()} ${command.name()}`;
      const record: CommandDeps['record'] = ({ userId, subject } = {}) =>
        audit(deps, 'operator-command', { userId, subject: [name, subject].filter(Boolean).join(' ') });
      await work(
        { ...deps, settings, record },
        command.args.map((argument) => argument.trim()),
        command.opts() as Options,
      );
      await deps.activity.flush();
    } finally {
      await database.close();
    }
  });
}
