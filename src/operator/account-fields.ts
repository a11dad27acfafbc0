import { checkName, checkPicture, checkPostalCode } from '../accounts/profile-fields.js';
import { checkUsername } from '../accounts/usernames.js';
import { checkEmail } from '../platform/email-address.js';
import { MAX_NAME_LENGTH, MAX_POSTAL_CODE_LENGTH, MAX_URL_LENGTH } from '../platform/limits.js';
import { type Checked, tidyLine } from '../platform/typed-text.js';

interface TextField {
  check(typed: string): Checked;
  remedy: string;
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
} satisfies Record<string, TextField>;

export type AccountField = keyof typeof accountFields;

/** Null for an empty text, and undefined for one that cannot be used. */
export function readAccountField(name: AccountField, typed: string): string | null | undefined {
  return tidyLine(typed) === '' ? null : accountFields[name].check(typed).value;
}
