import { hash, type Options, verify } from '@node-rs/argon2';

export const MAX_PASSWORD_LENGTH = 256;

/** The library's default algorithm is Argon2id. It runs on the thread pool, off the event loop. */
const cost = { memoryCost: 19_456, timeCost: 2, parallelism: 1 } as const satisfies Options;

/** Costs as much to check as a real hash. Its digest is all zeros, which no password yields. */
export const DECOY_HASH: string = [
  '$argon2id$v=19',
  `m=${cost.memoryCost},t=${cost.timeCost},p=${cost.parallelism}`,
  'A'.repeat(22),
  'A'.repeat(43),
].join('$');

/** The same password typed on another keyboard or system must give the same bytes. */
export function normalizePassword(typed: string): string {
  return typed.normalize('NFKC');
}

export function hashPassword(typed: string): Promise<string> {
  return hash(normalizePassword(typed), cost);
}

/** With no hash it does the same work and says no, so that time does not tell who has an account. */
export function verifyPassword(passwordHash: string | undefined, typed: string): Promise<boolean> {
  return verify(passwordHash ?? DECOY_HASH, normalizePassword(typed));
}
