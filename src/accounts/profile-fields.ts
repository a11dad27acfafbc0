import { MAX_NAME_LENGTH, MAX_POSTAL_CODE_LENGTH } from '../platform/limits.js';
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
