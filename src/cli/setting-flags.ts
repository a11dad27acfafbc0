import { type Command, Option } from 'commander';
import { flagOf, settingTable, variableOf } from '../server/settings/settings.js';
import type { SettingName } from '../server/settings/table.js';
import { settingInVariables } from '../server/settings/variables.js';

export type SettingFlags = Partial<Record<SettingName, string>>;

/** Gives a command these settings, each as a flag and as a variable. The flag wins. */
export function addSettingFlags(command: Command, names: SettingName[], { variables = true } = {}): Command {
  for (const name of names) command.addOption(settingOption(name, variables));
  if (!variables) return command;
  return command.hook('preAction', () => {
    for (const name of names)
      command.setOptionValue(name, command.getOptionValue(name) ?? settingInVariables(process.env, name));
  });
}

export function settingOption(name: SettingName, hasVariable: boolean): Option {
  const { placeholder, help, fallback, takesFile } = settingTable[name];
  const variable = variableOf(name);
  const words = [
    help,
    fallback && `(default: ${fallback})`,
    hasVariable && `(env: ${variable}${takesFile ? ` or ${variable}_FILE` : ''})`,
  ];
  return new Option(`${flagOf(name)} <${placeholder}>`, words.filter(Boolean).join(' '));
}
