// These two run in JavaScript, and on the main thread they would hold every request up.
import { createHash } from 'node:crypto';
import { parentPort, workerData } from 'node:worker_threads';
import { compareSync } from 'bcryptjs';
import { sameSecret } from '../../platform/crypto.js';

const PHPASS_DIGITS = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** Openwall's portable hash: the power of two of its rounds, eight characters of salt, and an MD5 of MD5s. */
function matchesPhpass(password: string, hash: string): boolean {
  const typed = Buffer.from(password);
  let digest = Buffer.from(hash.slice(4, 12));
  for (let left = 2 ** PHPASS_DIGITS.indexOf(hash.charAt(3)); left >= 0; left--)
    digest = createHash('md5').update(digest).update(typed).digest();
  // It is written six bits at a time, lowest first.
  const number = BigInt(`0x${digest.reverse().toString('hex')}`);
  const digits = Array.from({ length: 22 }, (_, place) => PHPASS_DIGITS[Number((number >> BigInt(6 * place)) & 63n)]);
  return sameSecret(digits.join(''), hash.slice(12));
}

const { password, hash } = workerData as { password: string; hash: string };
parentPort?.postMessage((hash.startsWith('$2') ? compareSync : matchesPhpass)(password, hash));
