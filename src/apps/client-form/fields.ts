// What a developer may set on each kind of client. `operatorApi` is not here: it is the operator's alone.
import { formatDuration, parseDuration } from '../../platform/duration.js';
import type { ClientType, TokenStyle } from '../../store/apps/clients.js';
import type { AppDeps } from '../deps.js';
import { checkAppName, type TextProblem } from '../fields.js';
import { checkKeySet, type KeySetProblem } from '../key-set.js';
import { type CalledUrlProblem, checkCalledUrl, type UrlOwner } from '../notices/urls.js';
import { boundsOf, type TimeName, timeNames } from '../token-rules.js';
import { checkNativeReturnUrl, checkOrigin, checkReturnUrl } from '../urls.js';
import { checkBundleId, checkMobileReturnUrl, checkPackageName, checkSignature, type MobileProblem } from './mobile.js';

export type SettingProblem =
  | CalledUrlProblem
  | MobileProblem
  | TextProblem
  | KeySetProblem
  | 'listTooLong'
  | 'timeRefused'
  | 'scopeNotAllowed'
  | 'keyInUrl'
  | 'keysTwice'
  | 'keysRequired'
  | 'keysInPlaceOfSecret';

export type FieldName =
  | 'origins'
  | 'returnUrls'
  | 'logoutUrls'
  | 'packageName'
  | 'signatures'
  | 'appStoreId'
  | 'bundleId'
  | 'defaultScopes'
  | 'tokenStyle'
  | 'jwks'
  | 'jwksUrl'
  | 'backchannelLogoutUrl'
  | TimeName;
export type SwitchName =
  'implicit' | 'strict' | 'rotateRefreshTokens' | 'requirePushedRequests' | 'requirePrivateKeyJwt' | 'requireDpop';

export type Value = string | number | string[];

export interface FormContext {
  deps: AppDeps & { issuer: string };
  owner: UrlOwner;
  /** Those that the application may ask for. */
  scopes: string[];
}

export interface ClientField {
  name: FieldName;
  isSwitch?: undefined;
  check(typed: string, context: FormContext): { value?: Value; problem?: SettingProblem };
  /** How a value is written in its input, where that is not the value itself. */
  show?(value: Value): string;
  /** Whether refused text may be a private key, which must never be sent back. */
  mayBePrivate?(typed: string): boolean;
  isList?: true;
  isRequired?: true;
}

export interface ClientSwitch {
  name: SwitchName;
  isSwitch: true;
}

export type Control = ClientField | ClientSwitch;

/** `basic` is always in view. Most clients need none of the others. */
export type GroupName = 'basic' | 'requests' | 'tokens' | 'keys';

export const tokenStyles: TokenStyle[] = ['lwa', 'standard'];

const onOrOff = (name: SwitchName): ClientSwitch => ({ name, isSwitch: true });
const list = (name: FieldName, check: ClientField['check']): ClientField => ({ name, check, isList: true });

function time(name: TimeName): ClientField {
  return {
    name,
    check(typed, { deps }) {
      const value = parseDuration(typed);
      const { min, max } = boundsOf(deps, name);
      return value === undefined || value < min || value > max ? { problem: 'timeRefused' } : { value };
    },
    show: (seconds) => formatDuration(Number(seconds)),
  };
}

const defaultScopes: ClientField = {
  name: 'defaultScopes',
  check(typed, { scopes }) {
    const names = (typed.match(/[^\s,]+/g) ?? []).map((name) =>
      scopes.includes(name) ? name : scopes.find((scope) => scope.toLowerCase() === name.toLowerCase()),
    );
    return names.every((name) => name !== undefined) ? { value: [...new Set(names)] } : { problem: 'scopeNotAllowed' };
  },
  show: (names) => [names].flat().join(' '),
};

const tokenStyle: ClientField = {
  name: 'tokenStyle',
  check: (typed) => (tokenStyles.some((style) => style === typed) ? { value: typed } : { problem: 'missing' }),
};

const looksLikeKey = (typed: string): boolean => /[{"]|PRIVATE KEY/.test(typed);

const keys: Control[] = [
  {
    name: 'jwks',
    check: checkKeySet,
    show: (json) => JSON.stringify(JSON.parse(String(json)), null, 2),
    // A key that is cut short, or in a format that we do not read, is no less private.
    mayBePrivate: () => true,
  },
  {
    name: 'jwksUrl',
    check: (typed) => (looksLikeKey(typed) ? { problem: 'keyInUrl' } : checkReturnUrl(typed)),
    mayBePrivate: looksLikeKey,
  },
  onOrOff('requirePrivateKeyJwt'),
];

const backchannelLogoutUrl: ClientField = {
  name: 'backchannelLogoutUrl',
  check: (typed, { deps, owner }) => checkCalledUrl(deps, owner, typed),
};

const origins = list('origins', checkOrigin);
const strict = onOrOff('strict');
const requests = [defaultScopes, onOrOff('requirePushedRequests')];
const times = timeNames.map(time);
const tokens = [...times, onOrOff('rotateRefreshTokens'), onOrOff('requireDpop'), tokenStyle];
const rotatingTokens = [...times, onOrOff('requireDpop'), tokenStyle];
const mobileReturnUrls = list('returnUrls', checkMobileReturnUrl);

function returnAndLogoutUrls(check: ClientField['check']): ClientField[] {
  return [list('returnUrls', check), list('logoutUrls', check)];
}

export const controlGroups: Record<ClientType, { basic: Control[] } & Partial<Record<GroupName, Control[]>>> = {
  web: {
    basic: [origins, ...returnAndLogoutUrls(checkReturnUrl), onOrOff('implicit'), strict],
    requests: [...requests, backchannelLogoutUrl],
    tokens,
    keys,
  },
  browser: {
    basic: [...returnAndLogoutUrls(checkReturnUrl), origins],
    requests: [...requests, strict],
    tokens: rotatingTokens,
  },
  native: {
    basic: returnAndLogoutUrls(checkNativeReturnUrl),
    requests: [origins, ...requests, strict],
    tokens: rotatingTokens,
  },
  device: { basic: [strict], requests: [defaultScopes], tokens },
  android: {
    basic: [
      { name: 'packageName', check: checkPackageName, isRequired: true },
      { ...list('signatures', checkSignature), isRequired: true },
      { name: 'appStoreId', check: checkAppName },
      mobileReturnUrls,
      strict,
    ],
    requests,
    tokens,
  },
  ios: {
    basic: [{ name: 'bundleId', check: checkBundleId, isRequired: true }, mobileReturnUrls, strict],
    requests,
    tokens,
  },
};

export function fieldsOf(type: ClientType): ClientField[] {
  return Object.values(controlGroups[type]).flatMap((group) => group.filter((control) => !control.isSwitch));
}

export function switchesOf(type: ClientType): SwitchName[] {
  return Object.values(controlGroups[type]).flatMap((group) =>
    group.flatMap((control) => (control.isSwitch ? [control.name] : [])),
  );
}

export function isTimeName(name: string): name is TimeName {
  return timeNames.some((each) => each === name);
}
