import { availableParallelism } from 'node:os';
import { SECOND } from '../platform/clock.js';

/** Leaves one of Node's four pool threads for files and DNS. The pool belongs to the process, and so does this queue. */
const AT_ONCE = Math.min(availableParallelism(), 3);
const MAX_WAITING = 100;
const GROUP_SIZE = 16;
/** An imported hash can take seconds, which those who are done must not wait for. */
const LONGEST_GROUP_WAIT = SECOND / 4;
export const OVERLOAD_WAIT: number = 5 * SECOND;

const waiting: (() => void)[] = [];
const finished: (() => void)[] = [];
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

/** A request that would have to hash should then be refused, so that a flood is shed and not piled up in memory. */
export function isHashingOverloaded(): boolean {
  return waiting.length >= MAX_WAITING;
}
