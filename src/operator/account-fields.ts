import type { AccountPolicy } from '../accounts/deps.js';
import type { PasswordProblem } from '../accounts/passwords/policy.js';
import { checkName, checkPicture, checkPostalCode } from '../accounts/profile-fields.js';
import { checkUsername } from '../accounts/usernames.js';
import { checkEmail } from '../platform/email-address.js';
import {
  MAX_EMAIL_LENGTH,
  MAX_NAME_LENGTH,
  MAX_PASSWORD_LENGTH,
  MAX_POSTAL_CODE_LENGTH,
  MAX_URL_LENGTH,
} from '../platform/limits.js';
import { type Checked, tidyLine } from '../platform/typed-text.js';
import { readTag, TAG_ADVICE } from '../text/tags.js';

interface TextField {
  check(typed: string): Checked;
  remedy: string;
}

function checkLanguage(typed: string): Checked {
  const value = readTag(typed);
  return value ? { value } : { problem: 'malformed' };
}

const shortText = `Use at most ${MAX_NAME_LENGTH} characters.`;

/** An account's texts, as each of the operator's doors takes them. */
export const accountFields = {
  name: { check: checkName, remedy: shortText },
  email: { check: checkEmail, remedy: 'Use an address like name@example.com.' },
  postalCode: { check: checkPostalCode, remedy: `Use at most ${MAX_POSTAL_CODE_LENGTH} characters.` },
  username: { check: checkUsername, remedy: `Use 1 to ${MAX_NAME_LENGTH} visible characters.` },
  givenName: { check: checkName, remedy: shortText },
  familyName: { check: checkName, remedy: shortText },
  picture: { check: checkPicture, remedy: `Use an https:// URL of at most ${MAX_URL_LENGTH} characters.` },
  language: { check: checkLanguage, remedy: TAG_ADVICE },
} satisfies Record<string, TextField>;

export type AccountField = keyof typeof accountFields;

/** Null for an empty text, and undefined for one that cannot be used. */
export function readAccountField(name: AccountField, typed: string): string | null | undefined {
  return tidyLine(typed) === '' ? null : accountFields[name].check(typed).value;
}

const EMPTY = 'This is empty. Fill it in.';

export const fieldRemedies = {
  nameMissing: EMPTY,
  nameTooLong: shortText,
  emailMissing: EMPTY,
  emailMalformed: 'Enter an address like name@example.com.',
  emailTooLong: `Use an address of at most ${MAX_EMAIL_LENGTH} characters.`,
  postalCodeTooLong: accountFields.postalCode.remedy,
};

export function passwordRemedy(problem: PasswordProblem, { passwordMinLength }: AccountPolicy): string {
  return {
    passwordTooShort: `This is too short. Use at least ${passwordMinLength} characters.`,
    passwordTooLong: `This is too long. Use at most ${MAX_PASSWORD_LENGTH} characters.`,
    passwordCommon: 'This is too common or too easy to guess. Avoid repeats, keyboard runs, and their name or address.',
  }[problem];
}
