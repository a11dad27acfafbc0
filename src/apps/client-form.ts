import { MAX_LIST_LENGTH } from '../platform/limits.js';
import type { Checked } from '../platform/typed-text.js';
import type { ClientSettings, ClientType } from '../store/apps/clients.js';
import { isStrict } from './clients.js';
import type { AppDeps } from './deps.js';
import { checkAppName, type TextProblem } from './fields.js';
import { checkBundleId, checkMobileReturnUrl, checkPackageName, checkSignature, type MobileProblem } from './mobile.js';
import { checkNativeReturnUrl, checkOrigin, checkReturnUrl, type UrlProblem } from './urls.js';

export type SettingProblem = UrlProblem | MobileProblem | TextProblem | 'listTooLong';
export type FieldName =
  'origins' | 'returnUrls' | 'logoutUrls' | 'packageName' | 'signatures' | 'appStoreId' | 'bundleId';
export type SwitchName = 'implicit' | 'strict';

export interface ClientField {
  name: FieldName;
  check(typed: string): Checked<SettingProblem>;
  isList?: true;
  isRequired?: true;
}

/** What a developer may set on each kind of client. `operatorApi` is not here: it is the operator's alone. */
export const clientFields: Record<ClientType, ClientField[]> = {
  web: [
    { name: 'origins', check: checkOrigin, isList: true },
    { name: 'returnUrls', check: checkReturnUrl, isList: true },
    { name: 'logoutUrls', check: checkReturnUrl, isList: true },
  ],
  browser: [
    { name: 'returnUrls', check: checkReturnUrl, isList: true },
    { name: 'logoutUrls', check: checkReturnUrl, isList: true },
    { name: 'origins', check: checkOrigin, isList: true },
  ],
  native: [
    { name: 'returnUrls', check: checkNativeReturnUrl, isList: true },
    { name: 'logoutUrls', check: checkNativeReturnUrl, isList: true },
    { name: 'origins', check: checkOrigin, isList: true },
  ],
  device: [],
  android: [
    { name: 'packageName', check: checkPackageName, isRequired: true },
    { name: 'signatures', check: checkSignature, isList: true, isRequired: true },
    { name: 'appStoreId', check: checkAppName },
    { name: 'returnUrls', check: checkMobileReturnUrl, isList: true },
  ],
  ios: [
    { name: 'bundleId', check: checkBundleId, isRequired: true },
    { name: 'returnUrls', check: checkMobileReturnUrl, isList: true },
  ],
};

export const clientSwitches: Record<ClientType, SwitchName[]> = {
  web: ['implicit', 'strict'],
  browser: ['strict'],
  native: ['strict'],
  device: ['strict'],
  android: ['strict'],
  ios: ['strict'],
};

/** How the settings start that only the operator may change. */
const operatorsSettings: Partial<Record<ClientType, object>> = { web: { operatorApi: false } };

/** One input of a form: what is in it, and why that was refused. */
export interface Entry {
  typed: string;
  problem?: SettingProblem;
}

export interface ClientForm {
  type: ClientType;
  entries: Partial<Record<FieldName, Entry[]>>;
  switchedOn: SwitchName[];
}

export function blankForm(deps: AppDeps, type: ClientType): ClientForm {
  return { type, entries: {}, switchedOn: deps.strictByDefault ? ['strict'] : [] };
}

export function formOf(deps: AppDeps, settings: ClientSettings): ClientForm {
  const { type } = settings;
  const values = { ...settings, strict: isStrict(deps, settings) } as Partial<
    Record<FieldName | SwitchName, string | string[] | boolean | null>
  >;
  const entries = clientFields[type].map(({ name }) => [
    name,
    [values[name] ?? []].flat().map((value) => ({ typed: String(value) })),
  ]);
  return {
    type,
    entries: Object.fromEntries(entries),
    switchedOn: clientSwitches[type].filter((name) => values[name]),
  };
}

/** Gives the form back with its problems marked, and the settings when it has none. */
export function checkClientForm(
  deps: AppDeps,
  form: ClientForm,
  current: ClientSettings | undefined,
): { form: ClientForm; settings?: ClientSettings } {
  const { type } = form;
  const entries: ClientForm['entries'] = {};
  const settings: Record<string, unknown> = { ...operatorsSettings[type], ...current, type };
  for (const name of clientSwitches[type]) settings[name] = form.switchedOn.includes(name);
  // A switch that was left as it stood goes on following the operator's default, if it did.
  const strictBefore = current?.strict ?? null;
  if (settings.strict === isStrict(deps, { strict: strictBefore })) settings.strict = strictBefore;
  for (const { name, check, isList, isRequired } of clientFields[type]) {
    const filled = (form.entries[name] ?? [])
      .filter(({ typed }) => typed.trim() !== '')
      .slice(0, isList ? undefined : 1);
    const results = filled.map(({ typed }, index) => ({
      typed,
      ...(index < MAX_LIST_LENGTH ? check(typed) : { problem: 'listTooLong' as const, value: undefined }),
    }));
    entries[name] = isRequired && filled.length === 0 ? [{ typed: '', problem: 'missing' }] : results;
    settings[name] = isList ? [...new Set(results.map(({ value }) => value))] : (results[0]?.value ?? null);
  }
  const hasProblem = Object.values(entries).some((list) => list.some(({ problem }) => problem));
  return { form: { ...form, entries }, settings: hasProblem ? undefined : (settings as unknown as ClientSettings) };
}
