import { MAX_APP_NAME_LENGTH, MAX_CONSENT_NOTE_LENGTH, MAX_DESCRIPTION_LENGTH } from '../platform/limits.js';
import { type Checked, lengthOf, tidyLine } from '../platform/typed-text.js';

export type TextProblem = 'missing' | 'nameTooLong' | 'descriptionTooLong' | 'consentNoteTooLong';

export function checkAppName(typed: string): Checked<TextProblem> {
  const value = tidyLine(typed);
  if (value === '') return { problem: 'missing' };
  return lengthOf(value) > MAX_APP_NAME_LENGTH ? { problem: 'nameTooLong' } : { value };
}

export function checkDescription(typed: string): Checked<TextProblem> {
  const value = tidyLine(typed);
  return lengthOf(value) > MAX_DESCRIPTION_LENGTH ? { problem: 'descriptionTooLong' } : { value };
}

export function checkConsentNote(typed: string): Checked<TextProblem> {
  const value = tidyLine(typed);
  return lengthOf(value) > MAX_CONSENT_NOTE_LENGTH ? { problem: 'consentNoteTooLong' } : { value };
}
