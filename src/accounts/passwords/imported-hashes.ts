import { pbkdf2 } from 'node:crypto';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import { verify } from '@node-rs/argon2';
import { sameSecret } from '../../platform/crypto.js';
import type { Checked } from '../../platform/typed-text.js';

const BCRYPT = /^\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53}$/;
const ARGON2 =
  /^\$argon2(?:id|i|d)\$(?:v=(?:16|19)\$)?m=(\d+),t=(\d+),p=(\d+)\$[A-Za-z0-9+/]{11,86}\$[A-Za-z0-9+/]{14,86}$/;
const DJANGO_PBKDF2 = /^pbkdf2_(sha256|sha1)\$([1-9]\d*)\$([!-#%-~]{1,200})\$([A-Za-z0-9+/]{27,43}=)$/;

/** A hash that costs more than this would let one address tie the server up. */
const most = { bcryptCost: 15, argon2KiB: 262_144, argon2Passes: 20, argon2Lanes: 16, pbkdf2Rounds: 5_000_000 };

export function checkImportedHash(typed: string): Checked<'hashUnknown' | 'hashCost'> {
  // Django writes the algorithm's name before Argon2's own format.
  const value = typed.trim().replace(/^argon2(?=\$argon2)/, '');
  const within = (text: string | undefined, min: number, max: number): boolean =>
    Number(text) >= min && Number(text) <= max;
  const [bcrypt, argon2, django] = [BCRYPT.exec(value), ARGON2.exec(value), DJANGO_PBKDF2.exec(value)];
  if (!bcrypt && !argon2 && !django) return { problem: 'hashUnknown' };
  const isAffordable =
    within(bcrypt?.[1], 4, most.bcryptCost) ||
    within(django?.[2], 1, most.pbkdf2Rounds) ||
    (within(argon2?.[1], 8, most.argon2KiB) &&
      within(argon2?.[2], 1, most.argon2Passes) &&
      within(argon2?.[3], 1, most.argon2Lanes));
  return isAffordable ? { value } : { problem: 'hashCost' };
}

/** Checks a password against our own kind of hash, or any that `checkImportedHash` accepts. */
export async function matchesHash(hash: string, password: string): Promise<boolean> {
  if (BCRYPT.test(hash)) return matchesBcrypt(hash, password);
  const [, digest, rounds, salt = '', expected = ''] = DJANGO_PBKDF2.exec(hash) ?? [];
  // An imported Argon2 hash can look right and still not decode.
  if (!digest) return verify(hash, password).catch(() => false);
  const derived = await promisify(pbkdf2)(
    password,
    salt,
    Number(rounds),
    Buffer.from(expected, 'base64').length,
    digest,
  );
  return sameSecret(derived.toString('base64'), expected);
}

async function matchesBcrypt(hash: string, password: string): Promise<boolean> {
  const script = createRequire(import.meta.url).resolve('#bcrypt-thread');
  const [matches] = await once(new Worker(script, { workerData: { password, hash }, execArgv: [] }), 'message');
  return matches === true;
}
