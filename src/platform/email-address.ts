import { domainToASCII } from 'node:url';
import { MAX_EMAIL_LENGTH } from './limits.js';
import { type Checked, tidyLine } from './typed-text.js';

export type EmailProblem = 'emailMissing' | 'emailMalformed' | 'emailTooLong';

const EMAIL_SHAPE = /^[^\s@<>()[\]\\,;:"]+@[^\s@<>()[\]\\,;:"/?#%.]+(\.[^\s@<>()[\]\\,;:"/?#%.]+)*$/u;

/** Direction marks, soft hyphens and the like, which come along when an address is copied. */
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** The same, but for a joiner between two letters of a script that spells with it, as Persian does. */
const STRAY_INVISIBLE = /(?!(?<=[^\0-\u05FF])[\u200C\u200D](?=\p{L}))\p{Default_Ignorable_Code_Point}/gu;

/** NFKC also mends the full-width letters that East Asian keyboards produce. */
function tidyEmail(typed: string): string {
  return tidyLine(typed.replace(STRAY_INVISIBLE, '')).normalize('NFKC');
}

/** The form in which two spellings of one address are equal: lower case, all visible, with the domain in ASCII. */
export function emailKeyOf(typed: string): string {
  return markedEmailKeyOf(typed.replace(INVISIBLE, ''));
}

/** As format 1 made it, with most invisible marks left in. */
export function markedEmailKeyOf(typed: string): string {
  const email = tidyLine(typed).normalize('NFKC').toLowerCase();
  const domainStart = email.lastIndexOf('@') + 1;
  const domain = email.slice(domainStart);
  const isAscii = /^[ -~]*$/.test(domain);
  return email.slice(0, domainStart) + (isAscii ? domain : domainToASCII(domain) || domain);
}

export function checkEmail(typed: string): Checked<EmailProblem> {
  const value = tidyEmail(typed);
  if (value === '') return { problem: 'emailMissing' };
  if (value.length > MAX_EMAIL_LENGTH) return { problem: 'emailTooLong' };
  return EMAIL_SHAPE.test(value) ? { value } : { problem: 'emailMalformed' };
}
