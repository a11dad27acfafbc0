import ipaddr from 'ipaddr.js';
import type { Tally } from '../store/access/throttles.js';
import { inTransaction, type RuleDeps } from './deps.js';

type ThrottleDeps = Pick<RuleDeps, 'store' | 'clock' | 'keys'>;

/** After `free` attempts within `window`, each further one must wait, twice as long as the one before. */
export interface Limit {
  name: string;
  free: number;
  firstWait: number;
  longestWait: number;
  window: number;
}

/** A limit, applied to one account, network or browser. */
export interface Counter {
  limit: Limit;
  subject: string;
  /** The account that it holds up, by which the operator finds it. */
  owner?: string;
}

function keyHashOf(deps: ThrottleDeps, { limit, subject }: Counter): string {
  return deps.keys.lookupHash(`throttle ${limit.name}`, subject);
}

/** The tally of each counter, in their order. */
export function readTallies(deps: ThrottleDeps, counters: Counter[]): Promise<(Tally | undefined)[]> {
  const keyHashes = counters.map((counter) => keyHashOf(deps, counter));
  return deps.store.throttles.findLive(keyHashes, deps.clock.now());
}

/** Milliseconds until the next attempt is allowed: 0 when it is allowed now. */
export function waitUnder(limit: Limit, tally: Tally | undefined, now: number): number {
  if (!tally || tally.count < limit.free) return 0;
  const wait = Math.min(limit.firstWait * 2 ** (tally.count - limit.free), limit.longestWait);
  return Math.max(0, Math.min(tally.lastAt + wait, tally.expiresAt) - now);
}

export async function waitFor(deps: ThrottleDeps, counters: Counter[]): Promise<number> {
  const tallies = await readTallies(deps, counters);
  return Math.max(...counters.map(({ limit }, index) => waitUnder(limit, tallies[index], deps.clock.now())));
}

export function countAttempt(deps: ThrottleDeps, counters: Counter[]): Promise<void> {
  const now = deps.clock.now();
  const counts = counters.map((counter) => ({
    keyHash: keyHashOf(deps, counter),
    owner: counter.owner ?? null,
    name: counter.owner ? counter.limit.name : null,
    expiresAt: now + counter.limit.window,
  }));
  return deps.store.throttles.increment(counts, now);
}

/** Counts an attempt and runs `work`, in one step, unless it has to wait. Returns the milliseconds to wait, or 0. */
export function ifAllowed<Deps extends ThrottleDeps>(
  outer: Deps,
  counters: Counter[],
  work?: (deps: Deps) => Promise<void>,
): Promise<number> {
  return inTransaction(outer, async (deps) => {
    const wait = await waitFor(deps, counters);
    if (wait > 0) return wait;
    await countAttempt(deps, counters);
    await work?.(deps);
    return 0;
  });
}

export function forgetAttempts(deps: ThrottleDeps, counter: Counter): Promise<void> {
  return deps.store.throttles.clear(keyHashOf(deps, counter));
}

/** What counts as one source: an IPv4 address, or the IPv6 /56 that a single household is given. */
export function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return address;
  const bytes = ipaddr.process(address).toByteArray();
  return bytes.slice(0, 7).join('.');
}
