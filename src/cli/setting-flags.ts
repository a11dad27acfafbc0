import { type Command, Option } from 'commander';
import { flagOf, type SettingName, settingTable, variableOf } from '../server/settings.js';

/** Gives a command these settings, each as a flag and as a variable. The flag wins. */
export function addSettingFlags(command: Command, names: SettingName[], { variables = true } = {}): Command {
  for (const name of names) {
    const { placeholder, help, fallback } = settingTable[name];
    const option = new Option(`${flagOf(name)} <${placeholder}>`, fallback ? `${help} (default: ${fallback})` : help);
    command.addOption(variables ? option.env(variableOf(name)) : option);
  }
  return command;
}
