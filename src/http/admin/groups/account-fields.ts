import { type ZodType, z } from 'zod';
import { accountIdProblem, fitsClaimsLimit, MAX_CLAIMS_BYTES } from '../../../accounts/claims.js';
import { type AccountField, accountFields, readAccountField } from '../../../operator/account-fields.js';
import type { Claims } from '../../../store/accounts/users.js';
import { text } from '../shapes.js';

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
export const flag = z
  .literal([true, false, 1, 0, null], { error: 'Send true or false.' })
  .transform(Boolean)
  .optional();

export const accountId = z
  .string({ error: 'Send a string or a whole number.' })
  .refine((id) => !accountIdProblem(id), { error: ({ input }) => accountIdProblem(String(input)) })
  .meta({ type: ['string', 'integer'] });

const claims = z
  .custom<Claims | null>((value) => typeof value === 'object' && !Array.isArray(value), 'Send a JSON object.')
  .transform((value) => value ?? {})
  .refine(fitsClaimsLimit, `Keep it to ${MAX_CLAIMS_BYTES} bytes of JSON.`)
  .optional()
  .meta({
    type: ['object', 'null'],
    description: 'Up to 4 kB of JSON. It replaces all the claims that the account had.',
  });

export const details = {
  name: field('name'),
  email: field('email'),
  emailVerified: flag.describe('False for a new address, unless set.'),
  postalCode: field('postalCode'),
  username: field('username').describe('Unique without regard to case. It can be replaced, but not cleared.'),
  givenName: field('givenName'),
  familyName: field('familyName'),
  picture: field('picture').describe('A URL.'),
  language: field('language').describe('A tag such as `de`, for their pages and mail. They can change it.'),
  claims,
};
