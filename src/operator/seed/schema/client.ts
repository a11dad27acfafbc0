import { type ZodType, z } from 'zod';
import {
  checkBundleId,
  checkMobileReturnUrl,
  checkPackageName,
  checkSignature,
} from '../../../apps/client-form/mobile.js';
import { clientTypes } from '../../../apps/client-kinds.js';
import { MAX_CLIENT_ID_BYTES, MAX_CLIENT_SECRET_BYTES } from '../../../apps/clients.js';
import { checkKeySet } from '../../../apps/key-set.js';
import { checkNativeReturnUrl, checkOrigin, checkReturnUrl } from '../../../apps/urls.js';
import { MAX_APP_NAME_LENGTH } from '../../../platform/limits.js';
import type { WebSettings } from '../../../store/apps/clients.js';
import { apps } from '../../../text/en/apps.js';
import { calledUrl } from './notices.js';
import {
  checked,
  choice,
  credential,
  isMapping,
  isNoHash,
  line,
  looseKey,
  mapping,
  onOrOff,
  orNull,
  scopeNames,
  textList,
  time,
} from './parts.js';

const { settingProblems } = apps;

const anyClient = {
  id: credential(MAX_CLIENT_ID_BYTES),
  strict: orNull(onOrOff),
  defaultScopes: scopeNames,
  tokenStyle: orNull(choice('lwa', 'standard')),
  requireDpop: onOrOff.default(false),
  accessTokenLife: time,
  refreshGrace: time,
  refreshIdleLife: time,
  refreshTotalLife: time,
};
const mayRotate = { rotateRefreshTokens: onOrOff.default(false) };
const mayPush = { requirePushedRequests: onOrOff.default(false) };

function addresses(check: typeof checkReturnUrl): Record<'returnUrls' | 'logoutUrls' | 'origins', ZodType<string[]>> {
  const urls = textList(checked(check, settingProblems));
  return { returnUrls: urls, logoutUrls: urls, origins: textList(checked(checkOrigin, settingProblems)) };
}

const mobile = {
  ...anyClient,
  ...mayRotate,
  ...mayPush,
  returnUrls: textList(checked(checkMobileReturnUrl, settingProblems)),
};

/** As keys with values, or as JSON in one text. */
const keySet = z
  .preprocess(
    (given) => (typeof given === 'object' ? JSON.stringify(given) : given),
    checked(checkKeySet, settingProblems),
  )
  .meta({ type: ['object', 'string'] });

export const clientSecret: ZodType<string> = credential(MAX_CLIENT_SECRET_BYTES).refine(
  isNoHash,
  'This is a hash. Give the secret itself.',
);

type Credentials = Pick<WebSettings, 'jwks' | 'jwksUrl' | 'requirePrivateKeyJwt'> & { secret?: string | null };

/** What is wrong with how a web client is to prove who it is. */
export function credentialsProblem(given: Credentials): { field: keyof Credentials; message: string } | undefined {
  const keys = given.jwks ?? given.jwksUrl;
  if (given.jwks && given.jwksUrl) return { field: 'jwksUrl', message: 'Give this or jwks, not both.' };
  if (given.requirePrivateKeyJwt && !keys)
    return { field: 'requirePrivateKeyJwt', message: 'This needs jwks or jwksUrl.' };
  if (given.secret || keys) return undefined;
  return {
    field: 'secret',
    message: 'This is missing. Add it, or jwks. An app that can keep neither needs the type browser or native.',
  };
}

const web = mapping({
  type: choice('web'),
  ...anyClient,
  secret: orNull(clientSecret),
  ...addresses(checkReturnUrl),
  implicit: onOrOff.default(false),
  operatorApi: onOrOff.default(false),
  ...mayRotate,
  ...mayPush,
  jwks: orNull(keySet),
  jwksUrl: orNull(checked(checkReturnUrl, settingProblems)),
  backchannelLogoutUrl: orNull(calledUrl),
  requirePrivateKeyJwt: onOrOff.default(false),
});

/** Each field by itself. A web client's must also pass `credentialsProblem`. */
export const clientSchemas = {
  web,
  browser: mapping({ type: choice('browser'), ...anyClient, ...addresses(checkReturnUrl), ...mayPush }),
  native: mapping({ type: choice('native'), ...anyClient, ...addresses(checkNativeReturnUrl), ...mayPush }),
  device: mapping({ type: choice('device'), ...anyClient, ...mayRotate }),
  android: mapping({
    type: choice('android'),
    ...mobile,
    packageName: checked(checkPackageName, settingProblems),
    signatures: textList(checked(checkSignature, settingProblems)).refine(
      (all) => all.length > 0,
      'List at least one signature.',
    ),
    appStoreId: line(MAX_APP_NAME_LENGTH, 0)
      .optional()
      .transform((value) => value || null),
  }),
  ios: mapping({ type: choice('ios'), ...mobile, bundleId: checked(checkBundleId, settingProblems) }),
};

const wholeClients = {
  ...clientSchemas,
  web: web.superRefine((given, context) => {
    const problem = credentialsProblem(given);
    if (problem) context.addIssue({ code: 'custom', path: [problem.field], message: problem.message });
  }),
};

export type SeedClient = z.output<(typeof clientSchemas)[keyof typeof clientSchemas]>;

/** Goes by `type` first, so that a mistake is reported for the kind of client that was meant. */
export const client = z.unknown().transform((input, context): SeedClient => {
  const typed = isMapping(input) ? Object.entries(input).find(([key]) => looseKey(key) === 'type')?.[1] : undefined;
  const type = choice(...clientTypes).safeParse(typed);
  const result = type.success ? wholeClients[type.data].safeParse(input) : type;
  if (result.success) return result.data;
  for (const { path, message } of result.error.issues) {
    context.addIssue({ code: 'custom', path: type.success ? path : ['type'], message });
  }
  return z.NEVER;
});
