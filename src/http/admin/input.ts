import type { FastifyRequest } from 'fastify';
import { type ZodType, z } from 'zod';
import {
  accountIdProblem,
  fitsClaimsLimit,
  isAmrValue,
  MAX_AMR_VALUES,
  MAX_CLAIMS_BYTES,
} from '../../accounts/claims.js';
import { invalidParameter, missingParameter, OAuthError, quote } from '../../oauth/errors.js';
import { type AccountField, accountFields, readAccountField } from '../../operator/account-fields.js';
import { SECOND } from '../../platform/clock.js';
import { MAX_EMAIL_LENGTH } from '../../platform/limits.js';
import type { Claims } from '../../store/accounts/users.js';
import { jsonObjectOf } from '../requests/params.js';

const MAX_PAGE_SIZE = 1000;
const text = z.string({ error: 'Send a string.' });

/** Null and an empty string both say that the account has none. */
function field(name: AccountField): ZodType<string | null | undefined> {
  return text
    .transform((typed, context) => {
      const value = readAccountField(name, typed);
      if (value === undefined) context.addIssue({ code: 'custom', message: accountFields[name].remedy });
      return value;
    })
    .nullish();
}

/** Databases without a boolean type give 0 and 1, and null. */
const flag = z.literal([true, false, 1, 0, null], { error: 'Send true or false.' }).transform(Boolean).optional();

const accountId = z
  .string({ error: 'Send a string or a whole number.' })
  .refine((id) => !accountIdProblem(id), { error: ({ input }) => accountIdProblem(String(input)) });

const claims = z
  .custom<Claims | null>((value) => typeof value === 'object' && !Array.isArray(value), 'Send a JSON object.')
  .transform((value) => value ?? {})
  .refine(fitsClaimsLimit, `Keep it to ${MAX_CLAIMS_BYTES} bytes of JSON.`)
  .optional();

const details = {
  name: field('name'),
  email: field('email'),
  emailVerified: flag,
  postalCode: field('postalCode'),
  username: field('username'),
  givenName: field('givenName'),
  familyName: field('familyName'),
  picture: field('picture'),
  claims,
};

const TIME_ADVICE = 'Send seconds since 1970, or an ISO 8601 time with its zone.';
const authTime = z
  .union(
    [
      z
        .number()
        .min(0)
        .transform((seconds) => Math.floor(seconds * SECOND)),
      z.iso.datetime({ offset: true }).transform(Date.parse).pipe(z.number().min(0)),
    ],
    { error: TIME_ADVICE },
  )
  .nullish();

const AMR_ADVICE = `Send a list of up to ${MAX_AMR_VALUES} short words, such as ["pwd", "otp"].`;
const amr = z
  .custom<string[]>(
    (value) => Array.isArray(value) && value.length <= MAX_AMR_VALUES && value.every(isAmrValue),
    AMR_ADVICE,
  )
  .nullish();

export const bodies = {
  accept: z.strictObject({ accountId, ...details, authTime, amr, remember: flag }),
  createUser: z.strictObject({
    accountId: accountId.optional(),
    ...details,
    password: text.optional(),
    disabled: flag,
  }),
  updateUser: z.strictObject({ ...details, disabled: flag }),
};

export const listQuery = z.strictObject({
  search: text.max(MAX_EMAIL_LENGTH, `Use at most ${MAX_EMAIL_LENGTH} characters.`).default(''),
  limit: text
    .regex(/^\d+$/, `Use 1 to ${MAX_PAGE_SIZE}.`)
    .transform(Number)
    .refine((limit) => limit >= 1 && limit <= MAX_PAGE_SIZE, `Use 1 to ${MAX_PAGE_SIZE}.`)
    .default(100),
  cursor: text.regex(/^[0-9a-f]{32}$/, 'Send the nextCursor of the page before, as it came.').default(''),
});

/** Its error names the first field that is wrong. */
export function checked<Schema extends z.ZodObject>(schema: Schema, given: Record<string, unknown>): z.output<Schema> {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const { issues } = result.error;
  const unknown = issues.find((issue) => issue.code === 'unrecognized_keys');
  if (unknown)
    throw new OAuthError(
      'invalid_request',
      `There is no field ${quote(unknown.keys[0] ?? '')} here. Use: ${Object.keys(schema.shape).join(', ')}.`,
    );
  const name = String(issues[0]?.path[0]);
  throw given[name] === undefined ? missingParameter(name) : invalidParameter(name, issues[0]?.message ?? '');
}

export function bodyOf<Schema extends z.ZodObject>(request: FastifyRequest, schema: Schema): z.output<Schema> {
  return checked(schema, jsonObjectOf(request, ['accountId', 'postalCode']));
}
