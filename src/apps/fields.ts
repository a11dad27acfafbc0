import { MAX_APP_NAME_LENGTH, MAX_CONSENT_NOTE_LENGTH, MAX_DESCRIPTION_LENGTH, MAX_RATE } from '../platform/limits.js';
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

export const RATE_ADVICE: string = `Give the calls a minute as a whole number from 1 to ${MAX_RATE}, or "none".`;

/** Calls a minute, as in `600`, `1,200` or `600/min`. Null for `none`, and undefined for text that is neither. */
export function readRate(typed: string): number | null | undefined {
  const text = tidyLine(typed.normalize('NFKC')).toLowerCase();
  if (text === 'none') return null;
  const digits = /^(\d+|\d{1,3}(?:[, _]\d{3})+)(?: ?(?:\/|a|per) ?m(?:in(?:ute)?)?)?$/.exec(text)?.[1];
  const rate = Number(digits?.replace(/\D/g, ''));
  return rate >= 1 && rate <= MAX_RATE ? rate : undefined;
}
