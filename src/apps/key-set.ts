import { createPublicKey } from 'node:crypto';
import type { JWK } from 'jose';
import { MAX_CLIENT_KEYS, MAX_KEY_SET_BYTES } from '../platform/limits.js';
import type { Checked } from '../platform/typed-text.js';

export type KeySetProblem = 'jwksMalformed' | 'jwksPrivate' | 'jwksTooLarge';

const PUBLIC_MEMBERS = ['kty', 'kid', 'use', 'alg', 'crv', 'n', 'e', 'x', 'y'];

/** Takes a key set or a single key, and gives the set of its usable signing keys, as JSON. */
export function checkKeySet(typed: string): Checked<KeySetProblem> {
  if (Buffer.byteLength(typed) > MAX_KEY_SET_BYTES) return { problem: 'jwksTooLarge' };
  const given = keysIn(typed);
  if (given.some((key) => 'd' in key || 'k' in key) || typed.includes('PRIVATE KEY')) return { problem: 'jwksPrivate' };
  const keys = given.filter(isSoundKey);
  if (keys.length === 0) return { problem: 'jwksMalformed' };
  if (keys.length > MAX_CLIENT_KEYS) return { problem: 'jwksTooLarge' };
  return { value: JSON.stringify({ keys }, ['keys', ...PUBLIC_MEMBERS]) };
}

function keysIn(text: string): JWK[] {
  try {
    const parsed = JSON.parse(text.trim());
    return [parsed.keys ?? parsed].flat().map(Object);
  } catch {
    return [];
  }
}

/** The upper bounds keep a signature quick to check. */
export function isSoundKey(key: JWK): boolean {
  try {
    const { asymmetricKeyType: type, asymmetricKeyDetails: details } = createPublicKey({
      key: { ...key },
      format: 'jwk',
    });
    const { modulusLength = 0, publicExponent = 0n } = details ?? {};
    const isSound =
      type === 'rsa'
        ? modulusLength >= 2048 && modulusLength <= 8192 && publicExponent < 2n ** 32n
        : type === 'ec' || type === 'ed25519';
    return isSound && key.use !== 'enc';
  } catch {
    return false;
  }
}
