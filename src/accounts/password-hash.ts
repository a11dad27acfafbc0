import { availableParallelism } from 'node:os';
import { hash, type Options } from '@node-rs/argon2';
import { SECOND } from '../platform/clock.js';
import { matchesHash } from './imported-hashes.js';

export const MAX_PASSWORD_LENGTH = 256;

/** The library's default algorithm is Argon2id. It runs on the thread pool, off the event loop. */
const cost = { memoryCost: 19_456, timeCost: 2, parallelism: 1 } as const satisfies Options;
const OWN_PREFIX = `$argon2id$v=19$m=${cost.memoryCost},t=${cost.timeCost},p=${cost.parallelism}$`;

/** Costs as much to check as a real hash. Its digest is all zeros, which no password yields. */
export const DECOY_HASH: string = `${OWN_PREFIX}${'A'.repeat(22)}$${'A'.repeat(43)}`;

/** Leaves one of Node's four pool threads for files and DNS. The pool belongs to the process, and so does this queue. */
const AT_ONCE = Math.min(availableParallelism(), 3);
const MAX_WAITING = 100;
export const OVERLOAD_WAIT: number = 5 * SECOND;
const waiting: (() => void)[] = [];
let running = 0;

async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  if (running < AT_ONCE) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

/** A request that would have to hash should then be refused, so that a flood is shed and not piled up in memory. */
export function isHashingOverloaded(): boolean {
  return waiting.length >= MAX_WAITING;
}

/** The same password typed on another keyboard or system must give the same bytes. */
export function normalizePassword(typed: string): string {
  return typed.normalize('NFKC');
}

export function hashPassword(typed: string): Promise<string> {
  return inTurn(() => hash(normalizePassword(typed), cost));
}

/** With no hash it does the same work and says no, so that time does not tell who has an account. */
export function verifyPassword(passwordHash: string | undefined, typed: string): Promise<boolean> {
  return inTurn(async () => {
    // An imported hash was made from the password as it was typed.
    for (const password of new Set([normalizePassword(typed), typed])) {
      if (await matchesHash(passwordHash ?? DECOY_HASH, password)) return true;
    }
    return false;
  });
}

export function isOwnHash(passwordHash: string): boolean {
  return passwordHash.startsWith(OWN_PREFIX);
}
