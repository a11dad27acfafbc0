import { z } from 'zod';
import { accountIdProblem } from '../../accounts/claims.js';
import { checkName, checkPostalCode } from '../../accounts/profile-fields.js';
import { clientTypes } from '../../apps/client-kinds.js';
import { MAX_CLIENT_ID_BYTES, MAX_CLIENT_SECRET_BYTES } from '../../apps/clients.js';
import { checkBundleId, checkMobileReturnUrl, checkPackageName, checkSignature } from '../../apps/mobile.js';
import { checkOrigin, checkPrivacyUrl, checkReturnUrl } from '../../apps/urls.js';
import { scopeNameProblem } from '../../oauth/scopes.js';
import { checkEmail } from '../../platform/email-address.js';
import { MAX_APP_NAME_LENGTH, MAX_DESCRIPTION_LENGTH, MAX_PASSWORD_LENGTH } from '../../platform/limits.js';
import { lengthOf } from '../../platform/typed-text.js';
import { apps } from '../../text/en/apps.js';
import { fields } from '../../text/en/common.js';
import { provider } from './provider-schema.js';
import {
  anyText,
  checked,
  choice,
  claimName,
  credential,
  isMapping,
  line,
  list,
  looseKey,
  mapping,
  onOrOff,
  textList,
} from './schema-parts.js';

const { problems: fieldProblems } = fields;
const { settingProblems } = apps;

const email = checked(checkEmail, { ...fieldProblems, emailMissing: 'This is empty. Fill it in.' });

/** As crypt(3) and its heirs, Django, Werkzeug, LDAP and Spring write them. A bare digest looks like any random text. */
const HASH_FORMS = [
  /^\$(2[abxy]?|[1567]|g?y|apr1|argon2(id|i|d)|scrypt|bcrypt-sha256|pbkdf2[\w-]*)\$\S{20,}$/,
  /^\$[PHS]\$[./\w]{31,}$/,
  /^(pbkdf2_sha\d+|argon2|bcrypt(_sha256)?|scrypt)\$\S{20,}$/,
  /^(pbkdf2|scrypt):[\w:]+\$\S{20,}$/,
  /^\{(s?sha\d*|s?md5|b?crypt|scrypt|argon2|pbkdf2[\w-]*)\}\S{20,}$/i,
];

function isNoHash(value: string): boolean {
  return !HASH_FORMS.some((form) => form.test(value.trim()));
}

const accountId = anyText
  .trim()
  .refine((id) => !accountIdProblem(id), { error: ({ input }) => accountIdProblem(String(input)) });

const user = mapping({
  email,
  accountId: accountId.optional(),
  password: anyText
    .refine(
      (value) => value !== '' && lengthOf(value) <= MAX_PASSWORD_LENGTH,
      `Use 1 to ${MAX_PASSWORD_LENGTH} characters.`,
    )
    .refine(
      isNoHash,
      'This is a hash, and its text would be the password. Give the password itself, or bring the user in with "foyer users import".',
    ),
  name: checked(checkName, { ...fieldProblems, nameMissing: 'This is empty. Fill it in.' }),
  postalCode: checked(checkPostalCode, fieldProblems).optional(),
  emailVerified: onOrOff.default(true),
});

const scope = mapping({
  name: anyText
    .trim()
    .refine((name) => !scopeNameProblem(name), { error: ({ input }) => scopeNameProblem(String(input)) }),
  description: line(MAX_DESCRIPTION_LENGTH),
  subject: choice('user', 'client').default('user'),
  claims: textList(claimName),
});

const id = credential(MAX_CLIENT_ID_BYTES);
const strict = onOrOff.optional().transform((value) => value ?? null);
const mobileReturnUrls = textList(checked(checkMobileReturnUrl, settingProblems));

const clientSchemas = {
  web: mapping({
    type: choice('web'),
    strict,
    id,
    secret: credential(MAX_CLIENT_SECRET_BYTES).refine(isNoHash, 'This is a hash. Give the secret itself.'),
    returnUrls: textList(checked(checkReturnUrl, settingProblems)),
    logoutUrls: textList(checked(checkReturnUrl, settingProblems)),
    origins: textList(checked(checkOrigin, settingProblems)),
    implicit: onOrOff.default(false),
    operatorApi: onOrOff.default(false),
  }),
  device: mapping({ type: choice('device'), strict, id }),
  android: mapping({
    type: choice('android'),
    strict,
    id,
    packageName: checked(checkPackageName, settingProblems),
    signatures: textList(checked(checkSignature, settingProblems)).refine(
      (all) => all.length > 0,
      'List at least one signature.',
    ),
    appStoreId: line(MAX_APP_NAME_LENGTH, 0)
      .optional()
      .transform((value) => value || null),
    returnUrls: mobileReturnUrls,
  }),
  ios: mapping({
    type: choice('ios'),
    strict,
    id,
    bundleId: checked(checkBundleId, settingProblems),
    returnUrls: mobileReturnUrls,
  }),
};

export type SeedClient = z.output<(typeof clientSchemas)[keyof typeof clientSchemas]>;

/** Goes by `type` first, so that a mistake is reported for the kind of client that was meant. */
const client = z.unknown().transform((input, context): SeedClient => {
  const typed = isMapping(input) ? Object.entries(input).find(([key]) => looseKey(key) === 'type')?.[1] : undefined;
  const type = choice(...clientTypes).safeParse(typed);
  const result = type.success ? clientSchemas[type.data].safeParse(input) : type;
  if (result.success) return result.data;
  for (const { path, message } of result.error.issues) {
    context.addIssue({ code: 'custom', path: type.success ? path : ['type'], message });
  }
  return z.NEVER;
});

const application = mapping({
  name: line(MAX_APP_NAME_LENGTH),
  description: line(MAX_DESCRIPTION_LENGTH, 0).default(''),
  privacyUrl: checked(checkPrivacyUrl, settingProblems),
  scopes: textList(anyText.trim()),
  clients: list(client),
});

const company = mapping({ name: line(MAX_APP_NAME_LENGTH), members: textList(email), applications: list(application) });

export const seedSchema = mapping({
  users: list(user),
  scopes: list(scope),
  companies: list(company),
  providers: list(provider),
});

export type SeedContent = z.output<typeof seedSchema>;
export type SeedUser = z.output<typeof user>;
export type SeedCompany = z.output<typeof company>;
export type SeedApplication = z.output<typeof application>;
