// A row's password and second factor.

import { checkImportedHash, keyNeededBy, PEPPERED } from '../../../accounts/passwords/imported-hashes.js';
import { MAX_PASSWORD_LENGTH } from '../../../platform/limits.js';
import { lengthOf } from '../../../platform/typed-text.js';
import type { Row } from '../columns/column-set.js';
import type { Context } from '../sources/source.js';

// Many systems keep the hash, or a stand-in for it, under "password". Taken for one, it would let a stranger in.
const HASH_SHAPES = [
  /^(\$[\w-]{1,16}\$|\{[\w-]{1,16}\}|(pbkdf2|argon2|bcrypt|scrypt|md5|sha\d+)\w*[$:]).{20}/i,
  /^\*?[0-9a-f]{32,}(:.*)?$/i,
  /^([A-Za-z0-9+/]{22,}={1,2}|AQAAAA[A-Za-z0-9+/]{54,})$/,
];
const NO_PASSWORD = /^([<([]?null[>)\]]?|\\N|none|nil|nan|undefined|false|#?n\/?a|[-*!?.x0]?|![a-z0-9]{40})$/i;
const STAND_IN =
  /^([[<({][\p{L} _-]*[\]>)}]|\W*(redacted|hidden|masked|filtered|removed|encrypted|hashed|omitted|unknown|not set|tbd)\W*|[-*!?.x0#•●_]+)$/iu;

const hashProblems = {
  hashUnknown:
    'The hash is not bcrypt, Argon2, PBKDF2, scrypt or phpass in a form that Foyer knows, or it was cut short.',
  hashCost: 'The cost of the hash is out of the range that Foyer accepts.',
};

/** At most one of the first two is set. `key` is the pepper or signer key that the hash needs. */
export interface Credential {
  password?: string;
  hash?: string;
  key?: string;
}

/** The two as the row has them, neither of them checked. */
export function passwordCellsOf({ cells: { password = '', password_hash = '' } }: Row): Credential {
  if (!NO_PASSWORD.test(password_hash)) return { hash: password_hash };
  const typed = password.trim();
  if (NO_PASSWORD.test(typed)) return {};
  return HASH_SHAPES.some((shape) => shape.test(typed)) ? { hash: typed } : { password };
}

/** Or what is wrong with it. */
export function credentialOf(row: Row, { pepper, hashConfig, marksItsPeppers }: Context): Credential | string {
  const { password, hash } = passwordCellsOf(row);
  if (STAND_IN.test((password ?? hash ?? '').trim()))
    return 'Its password is only a stand-in for one, which anyone could guess. Empty the cell, and they get in by a reset.';
  if (hash === undefined)
    return lengthOf(password ?? '') > MAX_PASSWORD_LENGTH
      ? `The password is over ${MAX_PASSWORD_LENGTH} characters.`
      : { password };
  const { value, problem } = checkImportedHash(hash);
  if (problem) return hashProblems[problem];
  const needed = keyNeededBy(value);
  if (!needed) return pepper && !marksItsPeppers ? { hash: PEPPERED + value, key: pepper } : { hash: value };
  const key = needed === 'pepper' ? pepper : hashConfig?.signerKey;
  return key ? { hash: value, key } : 'Its hash needs a pepper or a signer key, and none was given.';
}

/** In Base32, if it makes the codes that Foyer checks: six digits of SHA-1, every 30 seconds. */
export function totpSecretOf({ cells, hasSecondFactor }: Row): string | undefined {
  let text = cells.totp_secret ?? '';
  // Many systems make a secret before the user has turned it on.
  if (!text || hasSecondFactor === false) return undefined;
  if (text.startsWith('otpauth://totp/')) {
    const query = new URLSearchParams(text.slice(text.indexOf('?')));
    const usual = { algorithm: 'SHA1', digits: '6', period: '30' };
    if (Object.entries(usual).some(([name, value]) => (query.get(name) ?? value).toUpperCase() !== value))
      return undefined;
    text = query.get('secret') ?? '';
  }
  const secret = text.replace(/[\s-]|=+$/g, '').toUpperCase();
  return /^[A-Z2-7]{16,208}$/.test(secret) ? secret : undefined;
}

export function losesSecondFactor(row: Row): boolean {
  return (row.hasSecondFactor ?? Boolean(row.cells.totp_secret)) && !totpSecretOf(row);
}
