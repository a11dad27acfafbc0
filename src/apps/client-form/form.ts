// From a client's settings to its form, and back.

import { MAX_LIST_LENGTH } from '../../platform/limits.js';
import type { ClientDetails, ClientSettings, ClientType } from '../../store/apps/clients.js';
import { kindOf, publicKeysOf, requiresPrivateKeyJwt } from '../client-kinds.js';
import type { AppDeps } from '../deps.js';
import { isStrict } from '../token-rules.js';
import {
  type ClientField,
  type Control,
  type FieldName,
  type FormContext,
  fieldsOf,
  type SettingProblem,
  type SwitchName,
  switchesOf,
  type Value,
} from './fields.js';

/** How the settings start that only the operator may change. */
const operatorsSettings: Partial<Record<ClientType, object>> = { web: { operatorApi: false } };

/** One input of a form: what is in it, and why that was refused. */
export interface Entry {
  typed: string;
  problem?: SettingProblem;
  /** Whether what was refused has made way for the saved value. */
  isWithheld?: true;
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
    Record<FieldName, Value | null> & Record<SwitchName, boolean>
  >;
  const entries = fieldsOf(type).map(({ name, show }) => {
    const value = values[name] ?? undefined;
    const texts = value === undefined ? [] : [show?.(value) ?? value].flat();
    return [name, filled(texts.map((text) => ({ typed: String(text) })))];
  });
  return { type, entries: Object.fromEntries(entries), switchedOn: switchesOf(type).filter((name) => values[name]) };
}

/** Whether a control has a problem, or holds something that a blank form does not. */
export function standsOut(form: ClientForm, blank: ClientForm, control: Control): boolean {
  if (control.isSwitch) return form.switchedOn.includes(control.name) !== blank.switchedOn.includes(control.name);
  return (form.entries[control.name] ?? []).some(({ typed, problem }) => problem || typed.trim() !== '');
}

/**
 * Gives the form back with its problems marked, and the settings when it has none. A control that was left as it stood
 * changes nothing: its setting stays absent, or goes on following the operator's default, or outlives a new bound.
 */
export function checkClientForm(
  context: FormContext,
  form: ClientForm,
  current: ClientDetails | undefined,
): { form: ClientForm; settings?: ClientSettings } {
  const { type } = form;
  const before = current ? formOf(context.deps, current.settings) : blankForm(context.deps, type);
  const entries: ClientForm['entries'] = {};
  const values: Record<string, unknown> = { ...(current?.settings ?? { type, ...operatorsSettings[type] }) };
  for (const name of switchesOf(type)) {
    const isOn = form.switchedOn.includes(name);
    if (isOn !== before.switchedOn.includes(name)) values[name] = isOn;
    else if (!current) values[name] = name === 'strict' ? null : isOn;
  }
  for (const field of fieldsOf(type)) {
    const { name } = field;
    const [given, saved] = [filled(form.entries[name]), before.entries[name] ?? []];
    if (current && sameText(given, saved)) entries[name] = saved;
    else ({ entries: entries[name], value: values[name] } = checkField(context, field, given, saved));
  }
  const settings = values as unknown as ClientSettings;
  const hasProblem = (list: Entry[] = []): boolean => list.some(({ problem }) => problem);
  if (!hasProblem(entries.jwks) && !hasProblem(entries.jwksUrl)) {
    const problem = keysProblem(settings, current);
    if (problem) entries.jwks = [{ typed: entries.jwks?.[0]?.typed ?? '', problem }];
  }
  return { form: { ...form, entries }, settings: Object.values(entries).some(hasProblem) ? undefined : settings };
}

/** The form as it was typed, for showing again unchecked, but for what may be a private key. */
export function withoutPrivateKeys(
  context: FormContext,
  form: ClientForm,
  current: ClientDetails | undefined,
): ClientForm {
  const checked = checkClientForm(context, form, current).form.entries;
  const guarded = fieldsOf(form.type).flatMap(({ name, mayBePrivate }) =>
    mayBePrivate ? [[name, checked[name]]] : [],
  );
  return { ...form, entries: { ...form.entries, ...Object.fromEntries(guarded) } };
}

function filled(entries: Entry[] = []): Entry[] {
  return entries.filter(({ typed }) => typed.trim() !== '');
}

/** A browser sends each line break as CR LF. */
function sameText(left: Entry[], right: Entry[]): boolean {
  const textOf = (entries: Entry[]): string => JSON.stringify(entries.map(({ typed }) => typed.replaceAll('\r', '')));
  return textOf(left) === textOf(right);
}

function checkField(
  context: FormContext,
  { name, check, show, mayBePrivate, isList, isRequired }: ClientField,
  given: Entry[],
  saved: Entry[],
): { entries: Entry[]; value: unknown } {
  if (isRequired && given.length === 0) return { entries: [{ typed: '', problem: 'missing' }], value: null };
  const results = given.slice(0, isList ? undefined : 1).map(({ typed }, index): Entry & { value?: Value } => {
    if (index >= MAX_LIST_LENGTH) return { typed, problem: 'listTooLong' };
    const { value, problem } = check(typed, context);
    if (!mayBePrivate?.(typed)) return { typed, value, problem };
    return value === undefined
      ? { typed: saved[0]?.typed ?? '', problem, isWithheld: true }
      : { typed: show?.(value) ?? String(value), value };
  });
  const values = results.map(({ value }) => value);
  const empty = name === 'defaultScopes' ? [] : null;
  return { entries: results, value: isList ? [...new Set(values)] : (values[0] ?? empty) };
}

function keysProblem(settings: ClientSettings, current: ClientDetails | undefined): SettingProblem | undefined {
  const { jwks, jwksUrl } = publicKeysOf(settings);
  if (jwks || jwksUrl) return jwks && jwksUrl ? 'keysTwice' : undefined;
  if (kindOf(settings).keepsSecret && current?.sealedSecret === null) return 'keysInPlaceOfSecret';
  return requiresPrivateKeyJwt(settings) ? 'keysRequired' : undefined;
}
