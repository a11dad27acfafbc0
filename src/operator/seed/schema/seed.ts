import { type ZodType, z } from 'zod';
import { accountIdProblem, fitsClaimsLimit, MAX_CLAIMS_BYTES } from '../../../accounts/claims.js';
import { GROUPS } from '../../../accounts/groups.js';
import { checkName, checkPostalCode } from '../../../accounts/profile-fields.js';
import { MAX_CLIENT_ID_BYTES } from '../../../apps/clients.js';
import { checkConsentNote, RATE_ADVICE, readRate } from '../../../apps/fields.js';
import { checkPrivacyUrl } from '../../../apps/urls.js';
import { scopeNameProblem } from '../../../oauth/scopes.js';
import { checkEmail, type EmailProblem } from '../../../platform/email-address.js';
import { MAX_APP_NAME_LENGTH, MAX_DESCRIPTION_LENGTH, MAX_PASSWORD_LENGTH } from '../../../platform/limits.js';
import type { Checked } from '../../../platform/typed-text.js';
import { commaList, lengthOf } from '../../../platform/typed-text.js';
import type { Claims } from '../../../store/accounts/users.js';
import { apps } from '../../../text/en/apps.js';
import { type AccountField, accountFields, fieldRemedies, readAccountField } from '../../account-fields.js';
import { API_URL_ADVICE, isApiUrl } from '../../apis.js';
import { checkDescriptions } from '../../scopes.js';
import { client } from './client.js';
import { noticeEndpoint } from './notices.js';
import {
  anyText,
  checked,
  choice,
  claimName,
  credential,
  isMapping,
  isNoHash,
  line,
  list,
  mapping,
  onOrOff,
  scopeNames,
  textList,
  time,
} from './parts.js';
import { provider } from './provider.js';

const { settingProblems } = apps;

const email = checked(checkEmail, fieldRemedies);

const accountId = anyText
  .trim()
  .refine((id) => !accountIdProblem(id), { error: ({ input }) => accountIdProblem(String(input)) });

function accountField(name: AccountField): ZodType<string | null | undefined> {
  const read = anyText.transform((typed) => readAccountField(name, typed));
  return read.pipe(z.string({ error: accountFields[name].remedy }).nullable()).optional();
}

/** As a command takes them. A name with a comma in it goes in a list. */
function splitAtCommas(groups: unknown): unknown {
  return typeof groups === 'string' ? commaList(groups) : groups;
}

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
  name: checked(checkName, fieldRemedies),
  postalCode: checked(checkPostalCode, fieldRemedies).optional(),
  emailVerified: onOrOff.default(true),
  admin: z.union([z.literal('support'), onOrOff], { error: 'Use true, false or support.' }).optional(),
  username: accountField('username'),
  givenName: accountField('givenName'),
  familyName: accountField('familyName'),
  picture: accountField('picture'),
  language: accountField('language'),
  claims: z
    .custom<Claims>(isMapping, 'Expected keys with values, such as groups: [staff].')
    .refine(fitsClaimsLimit, `Keep it to ${MAX_CLAIMS_BYTES} bytes of JSON.`)
    .transform((claims) => (GROUPS in claims ? { ...claims, [GROUPS]: splitAtCommas(claims[GROUPS]) } : claims))
    .optional(),
});

const descriptions = z
  .record(z.string(), anyText, { error: 'Expected a text for each language, such as de: Bestellungen ansehen.' })
  .transform((given, context) => {
    const { value, problem } = checkDescriptions(Object.entries(given));
    if (problem) context.addIssue({ code: 'custom', message: problem });
    return value ?? z.NEVER;
  })
  .prefault({})
  .describe('By language tag. A page in any other language has `description`.');

export const scope = mapping({
  name: anyText
    .trim()
    .refine((name) => !scopeNameProblem(name), { error: ({ input }) => scopeNameProblem(String(input)) }),
  description: line(MAX_DESCRIPTION_LENGTH),
  descriptions,
  subject: choice('user', 'client').default('user'),
  claims: textList(claimName),
});

const rate = z
  .preprocess((input) => readRate(String(input ?? '') || 'none'), z.number({ error: RATE_ADVICE }).nullable())
  .prefault('none');

export const application = mapping({
  name: line(MAX_APP_NAME_LENGTH),
  description: line(MAX_DESCRIPTION_LENGTH, 0).default(''),
  privacyUrl: checked(checkPrivacyUrl, settingProblems),
  consentNote: checked(checkConsentNote, settingProblems).default(''),
  scopes: textList(anyText.trim()),
  firstParty: onOrOff.default(false),
  allowedGroups: z.preprocess(splitAtCommas, textList(line(MAX_APP_NAME_LENGTH))),
  rate,
  notices: noticeEndpoint.optional(),
  clients: list(client),
});

const member = checked((typed) => (typed.includes('@') ? checkEmail(typed) : checkAccountId(typed)), fieldRemedies);

function checkAccountId(typed: string): Checked<EmailProblem> {
  return accountIdProblem(typed.trim()) ? checkEmail(typed) : { value: typed.trim() };
}

export const company = mapping({
  name: line(MAX_APP_NAME_LENGTH),
  members: textList(member),
  applications: list(application),
});

export const api = mapping({
  url: anyText.trim().refine(isApiUrl, API_URL_ADVICE),
  name: line(MAX_APP_NAME_LENGTH),
  scopes: scopeNames,
  tokenFormat: choice('opaque', 'jwt').default('opaque'),
  accessTokenLife: time,
  selfRegistered: onOrOff.default(false),
  revealAccountId: onOrOff.default(false),
  clients: textList(credential(MAX_CLIENT_ID_BYTES)),
});

export const seedSchema = mapping({
  users: list(user),
  scopes: list(scope),
  companies: list(company),
  providers: list(provider),
  apis: list(api),
  notices: z.preprocess((given) => (isMapping(given) ? [given] : given), list(noticeEndpoint)).prefault([]),
});

export type SeedContent = z.output<typeof seedSchema>;
export type SeedUser = z.output<typeof user>;
export type SeedCompany = z.output<typeof company>;
export type SeedApplication = z.output<typeof application>;
