// What a flag, a word or a date says about an account.

import { DAY } from '../../../platform/clock.js';
import { plainOf, type StatusField } from './fields.js';

export const meanings = ['active', 'disabled', 'confirmed', 'unconfirmed'] as const;
export type Meaning = (typeof meanings)[number];

const YES = /^(true|t|yes|y|on|x|-?1(\.0)?|✓|✔|wahr|vrai|ja|oui|s[ií])$/i;
const NO =
  /^(false|f|no|n|off|none|never|-|0(\.0)?|falsch|faux|nein|non|000[01]-0[01]-0[01].*|1970-01-01([ T][0:.+ Z]*(UTC)?)?)$/i;
const DATE = /^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d){1,2})([ T,].*)?$|^\d{9,13}(\.\d+)?$|^infinity$/i;
const WRITTEN_DATE = /^(\w+,? )?(\d\d?[ -][a-z]{3,9}[ -]|[a-z]{3,9} \d\d?,? )\d{4}/i;

const words: [RegExp, Meaning][] = [
  [/^(active|enabled|activated|ok|normal|approved|unlocked|not(blocked|banned|locked|suspended))$/, 'active'],
  [/^(disabled|blocked|banned|locked(out)?|suspended|deleted|spam(mer)?|deactivated|inactive|archived)$/, 'disabled'],
  [/^(confirmed|verified)$/, 'confirmed'],
  [/^((un|not)(confirmed|verified)|pending(confirmation|verification))$/, 'unconfirmed'],
];

function meaningOfWord(text: string): Meaning | undefined {
  const plain = plainOf(text);
  return words.find(([pattern]) => pattern.test(plain))?.[1];
}

/** Whether a cell of any column says so: alone, in a list of roles, or as a part of a state such as ldap_blocked. */
export function mayKeepOut(text: string): boolean {
  if (!/^[a-z][a-z ,;|_-]{3,80}$/i.test(text)) return false;
  const whole = meaningOfWord(text);
  const said = whole || !/[,;|_]/.test(text) ? [whole] : text.split(/[,;|_]/).map(meaningOfWord);
  return said.includes('disabled') || said.includes('unconfirmed');
}

function isDate(text: string): boolean {
  return DATE.test(text) || (WRITTEN_DATE.test(text) && !Number.isNaN(Date.parse(text)));
}

/** A date says when it became true. */
export function flagIn(text: string): boolean | undefined {
  if (text === '' || NO.test(text)) return false;
  return YES.test(text) || isDate(text) ? true : undefined;
}

/** Undefined where that hangs on which number is the month. */
function isFuture(text: string, now: number): boolean | undefined {
  if (/^infinity$/i.test(text)) return true;
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * (Number(text) < 1e11 ? 1000 : 1) > now;
  const [, a = '', b = '', year = ''] = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)\b/.exec(text) ?? [];
  const endOfDay = (month: string, day: string): number =>
    Number(month) > 12 ? Number.NaN : Date.UTC(Number(year.padStart(4, '20')), Number(month) - 1, Number(day)) + DAY;
  const times = year ? [endOfDay(a, b), endOfDay(b, a)] : [timeOf(text)];
  const answers = new Set(times.filter((time) => !Number.isNaN(time)).map((time) => time > now));
  return answers.size === 1 ? answers.has(true) : undefined;
}

/** A time without a zone is taken as UTC, and a day without a time lasts to its end. */
function timeOf(text: string): number {
  const [, day, time, zone = 'Z'] = /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+) ?([+-][\d:]+)?)?/.exec(text) ?? [];
  if (!day) return Date.parse(text);
  return time ? Date.parse(`${day}T${time}${zone.length === 3 ? `${zone}:00` : zone}`) : Date.parse(day) + DAY;
}

/** What yes and no mean in each kind of column. */
const answers: Record<Exclude<StatusField, 'status'>, [Meaning, Meaning]> = {
  disabled: ['disabled', 'active'],
  disabled_until: ['disabled', 'active'],
  active: ['active', 'disabled'],
  email_verified: ['confirmed', 'unconfirmed'],
  email_unverified: ['unconfirmed', 'confirmed'],
};

/** Undefined for a value that could mean either. */
export function meaningOf(field: StatusField, text: string, now: number): Meaning | undefined {
  if (text === '' && (field === 'status' || field === 'active')) return 'active';
  // 0 is active in some systems, and 1 in others.
  if (field === 'status') return meaningOfWord(text);
  const [yes, no] = answers[field];
  const flag = field === 'disabled_until' && !NO.test(text) && isDate(text) ? isFuture(text, now) : flagIn(text);
  if (flag !== undefined) return flag ? yes : no;
  const said = meaningOfWord(text);
  return said === yes || said === no ? said : undefined;
}
