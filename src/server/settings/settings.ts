import { join, resolve } from 'node:path';
import { SetupError } from '../../platform/setup-error.js';
import { isQuoted, QUOTES_ADVICE } from '../../platform/variables.js';
import { type Setting, type SettingName, table } from './table.js';
import { BadValueError } from './values.js';

type Table = typeof table;

export type Settings = {
  [Name in SettingName]:
    | ReturnType<Table[Name]['read']>
    | (Table[Name] extends { fallback: string } ? never : undefined);
};

export const settingTable: Record<SettingName, Setting> = table;
export const settingNames: SettingName[] = Object.keys(table) as SettingName[];

export function publicUrlOf({ publicUrl, host, port, tlsCert }: Settings): string {
  const loopback = host === '::1' ? '[::1]' : host.startsWith('127.') ? host : '127.0.0.1';
  return publicUrl ?? new URL(`${tlsCert ? 'https' : 'http'}://${loopback}:${port}`).origin;
}

export function mailFolderOf(settings: Settings): string {
  return join(resolve(settings.data), 'mail');
}

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
}

export function variableOf(name: string): string {
  return `FOYER_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** Checks what was given, as flags, variables or options, and fills in the defaults. An empty value counts as none. */
export function readSettings(given: Partial<Record<SettingName, unknown>>): Settings {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(table, name));
  if (unknown) throw new SetupError(`There is no setting "${unknown}". The settings are: ${settingNames.join(', ')}.`);
  return Object.fromEntries(settingNames.map((name) => [name, readSetting(name, given[name])])) as Settings;
}

function readSetting(name: SettingName, given: unknown): unknown {
  const setting = settingTable[name];
  const text = String(given ?? '').trim() || setting.fallback;
  if (text === undefined) return undefined;
  try {
    return setting.read(text);
  } catch (error) {
    if (!(error instanceof BadValueError || isQuoted(text))) throw error;
    const remedy = isQuoted(text) ? QUOTES_ADVICE : (error as Error).message;
    const verdict = setting.secret ? 'is not valid' : `cannot be ${isQuoted(text) ? text : JSON.stringify(text)}`;
    throw new SetupError(`${flagOf(name)} (${variableOf(name)}) ${verdict}. ${remedy}`);
  }
}
