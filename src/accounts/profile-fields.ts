import { MAX_NAME_LENGTH, MAX_POSTAL_CODE_LENGTH, MAX_URL_LENGTH } from '../platform/limits.js';
import { type Checked, lengthOf, tidyLine } from '../platform/typed-text.js';

export type NameProblem = 'nameMissing' | 'nameTooLong';
export type PostalCodeProblem = 'postalCodeTooLong';

export function checkName(typed: string): Checked<NameProblem> {
  const value = tidyLine(typed);
  if (value === '') return { problem: 'nameMissing' };
  return lengthOf(value) > MAX_NAME_LENGTH ? { problem: 'nameTooLong' } : { value };
}

/** Optional, and in any country's form, so only its length is checked. */
export function checkPostalCode(typed: string): Checked<PostalCodeProblem> {
  const value = tidyLine(typed);
  return lengthOf(value) > MAX_POSTAL_CODE_LENGTH ? { problem: 'postalCodeTooLong' } : { value };
}

/** Apps put it in a page or fetch it. Foyer never does. */
export function checkPicture(typed: string): Checked<'pictureUnfit'> {
  const url = /^\s*https?:\/\//i.test(typed) ? URL.parse(typed) : null;
  return url && !url.username && !url.password && url.href.length <= MAX_URL_LENGTH
    ? { value: url.href }
    : { problem: 'pictureUnfit' };
}
