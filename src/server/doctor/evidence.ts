import { keyringOf, readDatabase, readPostgresFacts } from '../../operator/installation/reading.js';
import type { Keyring } from '../../platform/keyring.js';
import { getFrom, type OutboundAnswer } from '../../platform/outbound/client.js';
import { reasonOf, SetupError } from '../../platform/setup-error.js';
import type { Variables } from '../../platform/variables.js';
import type { Vitals } from '../../store/operator/vitals.js';
import type { PostgresFacts } from '../../store/postgres/inspect.js';
import { publicUrlOf, readSettings, type Settings, settingNames } from '../settings/settings.js';
import type { SettingName } from '../settings/table.js';
import { settingInVariables } from '../settings/variables.js';
import { type Probe, probe } from './sighting.js';

export const DATABASE_SETTINGS: SettingName[] = ['data', 'databaseUrl'];
export const URL_SETTINGS: SettingName[] = ['publicUrl', 'host', 'port', 'tlsCert'];

export type DoctorFlags = Partial<Record<SettingName | 'mailTo', string>>;

/** What the checks go by. Each thing is fetched once, by the first check that asks for it. */
export interface Evidence {
  settings: Settings;
  /** Why each of the settings that could not be read was refused. */
  refused: Map<SettingName, string>;
  variables: Variables;
  mailTo: string | undefined;
  publicUrl: string;
  discovery(): Promise<OutboundAnswer>;
  postgres(): Promise<PostgresFacts | undefined>;
  database(): Promise<Vitals & { warnings: string[] }>;
  keys(): Promise<Keyring>;
  /** Undefined where what answers at the public URL does not have this installation's keys. */
  probe(): Promise<Probe | undefined>;
}

export function gatherEvidence(flags: DoctorFlags, variables: Variables): Evidence {
  const { settings, refused } = readEachSetting(flags, variables);
  const publicUrl = publicUrlOf(settings);

  function once<Value>(needs: SettingName[], fetch: () => Promise<Value>): () => Promise<Value> {
    let value: Promise<Value> | undefined;
    return async () => {
      if (needs.some((name) => refused.has(name))) throw new SetupError('A setting that this needs was refused.');
      value ??= fetch();
      return value;
    };
  }

  const evidence: Evidence = {
    settings,
    refused,
    variables,
    mailTo: flags.mailTo,
    publicUrl,
    discovery: once(URL_SETTINGS, () => getFrom(`${publicUrl}/.well-known/openid-configuration`)),
    postgres: once(DATABASE_SETTINGS, () => readPostgresFacts(settings)),
    database: once(DATABASE_SETTINGS, () => evidence.postgres().then(() => readDatabase(settings))),
    keys: once(['masterKey'], async () => keyringOf(await evidence.database(), settings)),
    probe: once(URL_SETTINGS, () => evidence.discovery().then(async () => probe(publicUrl, await evidence.keys()))),
  };
  return evidence;
}

/** For a check that can do without something, whose failure another check reports. */
export function ifAvailable<Value>(evidence: Promise<Value>): Promise<Value | undefined> {
  return evidence.catch(() => undefined);
}

function readEachSetting(flags: DoctorFlags, variables: Variables): Pick<Evidence, 'settings' | 'refused'> {
  const settings = readSettings({});
  const refused = new Map<SettingName, string>();
  for (const name of settingNames) {
    try {
      const given = flags[name] ?? settingInVariables(variables, name);
      Object.assign(settings, { [name]: readSettings({ [name]: given })[name] });
    } catch (error) {
      refused.set(name, reasonOf(error));
    }
  }
  return { settings, refused };
}
