import { normalizePassword } from '../../accounts/passwords/hash.js';
import { inTurn } from '../../accounts/passwords/hashing-queue.js';
import { matchesHash, titleOfHash } from '../../accounts/passwords/imported-hashes.js';
import { emailKeyOf } from '../../platform/email-address.js';
import { checkRow } from './rows/check-row.js';
import type { Credential } from './rows/credentials.js';
import type { Survey } from './survey.js';

export interface Trial {
  matches: boolean;
  message: string;
}

function matches({ hash, key, password }: Credential, typed: string): Promise<boolean> {
  return inTurn(async () => {
    if (!hash) return normalizePassword(password ?? '') === normalizePassword(typed);
    for (const form of new Set([normalizePassword(typed), typed])) if (await matchesHash(hash, form, key)) return true;
    return false;
  });
}

/** Checks a password against the row with this address, as a sign-in would once that is stored. */
export async function tryPassword(survey: Survey, email: string, typed: string): Promise<Trial> {
  const emailKey = emailKeyOf(email);
  let message = `No row has the address ${email}.`;
  for await (const row of survey.rows()) {
    if (!row.cells.email || emailKeyOf(row.cells.email) !== emailKey) continue;
    const place = `${row.file}, ${row.where}`;
    const user = checkRow(row, survey.context, false);
    const { hash, key, password } = (typeof user !== 'string' && user.credential) || {};
    message = typeof user === 'string' ? `${place} is refused: ${user}` : `${email} has no password in ${place}.`;
    if (!hash && !password) continue;
    const subject = `${email} in ${place} (${hash ? titleOfHash(hash) : 'plain text'})`;
    if (await matches({ hash, key, password }, typed))
      return { matches: true, message: `The password matches ${subject}.` };
    const suspect = key
      ? `the ${hash?.includes('firebase') ? 'hash parameters are' : 'pepper is'} wrong`
      : 'the old system added a pepper';
    return { matches: false, message: `The password does not match ${subject}. If it is the right one, ${suspect}.` };
  }
  return { matches: false, message };
}
