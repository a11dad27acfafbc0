import { availableParallelism } from 'node:os';
import { SECOND } from '../../platform/clock.js';

/** Leaves one of Node's four pool threads for files and DNS. The pool belongs to the process, and so does this queue. */
const AT_ONCE = Math.min(availableParallelism(), 3);
const MAX_WAITING = 100;
/** More than a person has under way at once. */
const FAIR_SHARE = 4;
const GROUP_SIZE = 16;
/** An imported hash can take seconds, which those who are done must not wait for. */
const LONGEST_GROUP_WAIT = SECOND / 4;
export const OVERLOAD_WAIT: number = 5 * SECOND;

const waiting: (() => void)[] = [];
const finished: (() => void)[] = [];
const underWay = new Map<string, number>();
let running = 0;
let groupDeadline: NodeJS.Timeout | undefined;

export async function inTurn<Result>(hashing: () => Promise<Result>): Promise<Result> {
  if (running < AT_ONCE) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await hashing();
  } finally {
    await new Promise<void>(finish);
  }
}

/**
 * A hash empties the processor's caches, and the rest of a sign-in then runs several times slower. So while there is a
 * queue, callers go on in groups, which also share their writes to disk.
 */
function finish(goOn: () => void): void {
  if (finished.push(goOn) === 1) groupDeadline = setTimeout(releaseGroup, LONGEST_GROUP_WAIT);
  const next = waiting.shift();
  if (next) next();
  else running--;
  if (!next || finished.length === GROUP_SIZE) releaseGroup();
}

function releaseGroup(): void {
  clearTimeout(groupDeadline);
  for (const goOn of finished.splice(0)) goOn();
}

/** Unlike `isHashingOverloaded`, it stays true while a flood lasts, since one group's leaving does not halve the queue. */
export function isHashingFlooded(): boolean {
  return waiting.length >= MAX_WAITING / 2;
}

/** Whom a password is checked for. Strangers are counted apart, so that they cannot use up the owner's share. */
export interface Claimant {
  emailKey: string;
  isKnownBrowser: boolean;
}

function keyOf({ emailKey, isKnownBrowser }: Claimant): string {
  return `${isKnownBrowser} ${emailKey}`;
}

export async function hashingFor<Result>(claimant: Claimant, hashing: () => Promise<Result>): Promise<Result> {
  const key = keyOf(claimant);
  underWay.set(key, (underWay.get(key) ?? 0) + 1);
  try {
    return await hashing();
  } finally {
    const left = (underWay.get(key) ?? 1) - 1;
    if (left > 0) underWay.set(key, left);
    else underWay.delete(key);
  }
}

/**
 * A request that would have to hash should then be refused, so that a flood is shed and not piled up in memory. An
 * account that has more than its share is refused first, and a known browser that has nothing under way last.
 */
export function isHashingOverloaded(claimant?: Claimant): boolean {
  const own = claimant ? (underWay.get(keyOf(claimant)) ?? 0) : 0;
  if (own >= FAIR_SHARE) return isHashingFlooded();
  return waiting.length >= (claimant?.isKnownBrowser && own === 0 ? 2 * MAX_WAITING : MAX_WAITING);
}
