import { hash, type Options } from '@node-rs/argon2';
import type { Keyring } from '../../platform/keyring.js';
import { inTurn } from './hashing-queue.js';
import { matchesHash } from './imported-hashes.js';
import { sealedKeyIn, withoutSealedKey } from './sealed-hashes.js';

/** The library's default algorithm is Argon2id. It runs on the thread pool, off the event loop. */
const cost = { memoryCost: 19_456, timeCost: 2, parallelism: 1 } as const satisfies Options;
const OWN_PREFIX = `$argon2id$v=19$m=${cost.memoryCost},t=${cost.timeCost},p=${cost.parallelism}$`;

/** Costs as much to check as a real hash. Its digest is all zeros, which no password yields. */
export const DECOY_HASH: string = `${OWN_PREFIX}${'A'.repeat(22)}$${'A'.repeat(43)}`;

/** Of an account that signs in here, and has no password until its first reset. */
export const UNSET_HASH: string = DECOY_HASH;

/** The same password typed on another keyboard or system must give the same bytes. */
export function normalizePassword(typed: string): string {
  return typed.normalize('NFKC');
}

export function hashPassword(typed: string): Promise<string> {
  return inTurn(() => hash(normalizePassword(typed), cost));
}

/** With no hash it does the same work and says no, so that time does not tell who has an account. */
export function verifyPassword(passwordHash: string | undefined, typed: string, keys?: Keyring): Promise<boolean> {
  const stored = passwordHash ?? DECOY_HASH;
  return inTurn(async () => {
    const key = keys && sealedKeyIn(keys, stored);
    // An imported hash was made from the password as it was typed.
    for (const password of new Set([normalizePassword(typed), typed])) {
      if (await matchesHash(withoutSealedKey(stored), password, key)) return true;
    }
    return false;
  });
}

export function isOwnHash(passwordHash: string): boolean {
  return passwordHash.startsWith(OWN_PREFIX);
}
