import type { Checked } from '../../platform/typed-text.js';
import { type HashKind, hashKinds } from './hash-kinds.js';

/** Stands before a hash of the password with a pepper after it. */
export const PEPPERED = '$peppered$';

function parse(hash: string): { kind: HashKind; parts: string[] } | undefined {
  const inner = hash.startsWith(PEPPERED) ? hash.slice(PEPPERED.length) : hash;
  for (const kind of hashKinds) {
    const parts = kind.shape.exec(inner)?.slice(1);
    if (parts) return { kind, parts };
  }
  return undefined;
}

/** Base64 without padding, as the PHC string format has it. */
export function phcBase64(bytes: Buffer): string {
  return bytes.toString('base64').replace(/=+$/, '');
}

/** For systems that keep the parts apart, or pack them into bytes. */
export function pbkdf2Hash(digest: string, rounds: number, salt: Buffer, key: Buffer): string {
  return `$pbkdf2-${digest}$i=${rounds}$${phcBase64(salt)}$${phcBase64(key)}`;
}

/** ASP.NET Identity: a version byte, in V3 the digest, the rounds and the salt's length, and then salt and key. */
function ofAspNet(text: string): string | undefined {
  if (!/^A[A-Za-z0-9+/]{59,400}={0,2}$/.test(text)) return undefined;
  const bytes = Buffer.from(text, 'base64');
  if (bytes[0] === 0 && bytes.length === 49) return pbkdf2Hash('sha1', 1000, bytes.subarray(1, 17), bytes.subarray(17));
  const digest = ['sha1', 'sha256', 'sha512'][bytes.readUInt32BE(1)];
  const keyStart = 13 + bytes.readUInt32BE(9);
  // Nothing states the key's length, so one that was cut short shows only in its odd size.
  if (bytes[0] !== 1 || !digest || (bytes.length - keyStart) % 16 !== 0) return undefined;
  return pbkdf2Hash(digest, bytes.readUInt32BE(5), bytes.subarray(13, keyStart), bytes.subarray(keyStart));
}

/** Gives the hash in the form in which it is stored. */
export function checkImportedHash(typed: string): Checked<'hashUnknown' | 'hashCost'> {
  // Django writes the algorithm's name before Argon2's and bcrypt's own formats.
  const text = typed.trim().replace(/^argon2(?=\$argon2)|^bcrypt\$(?=\$2)/, '');
  const value = ofAspNet(text) ?? text;
  const parsed = parse(value);
  if (!parsed) return { problem: 'hashUnknown' };
  return parsed.kind.isAffordable(parsed.parts) ? { value } : { problem: 'hashCost' };
}

export function titleOfHash(hash: string): string {
  return `${parse(hash)?.kind.title}${hash.startsWith(PEPPERED) ? ' with a pepper' : ''}`;
}

/** The secret without which no password can be checked against it, if there is one. */
export function keyNeededBy(hash: string): 'pepper' | 'signerKey' | undefined {
  if (hash.startsWith(PEPPERED)) return 'pepper';
  return hash.startsWith('$firebase-scrypt$') ? 'signerKey' : undefined;
}

/** Checks a password against our own kind of hash, or any that `checkImportedHash` gave. */
export async function matchesHash(hash: string, password: string, key: string = ''): Promise<boolean> {
  const parsed = parse(hash);
  if (!parsed || (keyNeededBy(hash) && !key)) return false;
  return parsed.kind.matches(parsed.parts, hash.startsWith(PEPPERED) ? password + key : password, key);
}
