import { audit } from '../../access/audit.js';
import { inTransaction } from '../../access/deps.js';
import {
  type Counter,
  countAttempt,
  forgetAttempts,
  type Limit,
  networkOf,
  readTallies,
  waitUnder,
} from '../../access/throttle.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import type { AccountDeps } from '../deps.js';

// No limit blocks an account as such, or a stranger could lock its owner out. Failures against an account
// instead shrink what each source may try, and a browser that has signed in before is counted on its own.

export const perSource: Limit = {
  name: 'account-source',
  free: 5,
  firstWait: 15 * SECOND,
  longestWait: 15 * MINUTE,
  window: DAY,
};
export const perSourceUnderAttack: Limit = { ...perSource, free: 1, firstWait: MINUTE, longestWait: HOUR };
export const perAccount: Limit = { name: 'account', free: 10, firstWait: 0, longestWait: 0, window: DAY };
/** Past this, an account's known browsers count as strangers, so having many marks gives no more guesses. */
const perAccountFromKnownBrowsers: Limit = { ...perAccount, name: 'known-browsers', free: 15 };
export const perNetwork: Limit = {
  name: 'network',
  free: 30,
  firstWait: 5 * SECOND,
  longestWait: 5 * MINUTE,
  window: HOUR,
};

export interface AttemptSource {
  /** Undefined when the address has no account. */
  userId: string | undefined;
  emailKey: string;
  address: string;
  /** Set when this browser has signed in to this account before. */
  knownBrowser?: { id: string; accessGeneration: number };
}

export interface Allowance {
  /** Milliseconds until this source may try this account. */
  wait: number;
  hasFailed: boolean;
  isKnownBrowser: boolean;
  /** What a failure counts against. The first is this source's own. */
  counters: [Counter, ...Counter[]];
}

export async function allowanceOf(deps: AccountDeps, source: AttemptSource): Promise<Allowance> {
  return (await knownBrowsersAllowance(deps, source)) ?? strangersAllowance(deps, source);
}

async function knownBrowsersAllowance(
  deps: AccountDeps,
  { knownBrowser, emailKey, userId }: AttemptSource,
): Promise<Allowance | undefined> {
  if (!knownBrowser) return undefined;
  const account = `${emailKey} ${knownBrowser.accessGeneration}`;
  const owner = `${userId} ${knownBrowser.accessGeneration}`;
  const counters: Allowance['counters'] = [
    { limit: perSource, subject: `${knownBrowser.id} ${account}`, owner },
    { limit: perAccountFromKnownBrowsers, subject: account, owner },
  ];
  const [own, all] = await readTallies(deps, counters);
  if ((all?.count ?? 0) >= perAccountFromKnownBrowsers.free) return undefined;
  return {
    wait: waitUnder(perSource, own, deps.clock.now()),
    hasFailed: own !== undefined,
    isKnownBrowser: true,
    counters,
  };
}

async function strangersAllowance(
  deps: AccountDeps,
  { emailKey, address, userId: owner }: AttemptSource,
): Promise<Allowance> {
  const counters: Allowance['counters'] = [
    { limit: perSource, subject: `${networkOf(address)} ${emailKey}`, owner },
    { limit: perAccount, subject: emailKey, owner },
    { limit: perNetwork, subject: networkOf(address) },
  ];
  const [own, account, network] = await readTallies(deps, counters);
  const ownLimit = (account?.count ?? 0) >= perAccount.free ? perSourceUnderAttack : perSource;
  const now = deps.clock.now();
  const wait = Math.max(waitUnder(ownLimit, own, now), waitUnder(perNetwork, network, now));
  return { wait, hasFailed: own !== undefined, isKnownBrowser: false, counters };
}

/**
 * Counts a finished attempt, and returns the wait that forbids telling its result, if any. Guesses sent together all
 * pass the check before hashing; this one, after it, lets only as many through as would have passed one by one.
 */
export function settleAttempt(outer: AccountDeps, source: AttemptSource, succeeded: boolean): Promise<number> {
  return inTransaction(outer, async (deps) => {
    const { wait, hasFailed, counters } = await allowanceOf(deps, source);
    if (wait > 0) return wait;
    if (!succeeded) {
      await countAttempt(deps, counters);
      await audit(deps, 'password-refused', source);
    } else if (hasFailed) {
      await forgetAttempts(deps, counters[0]);
    }
    return 0;
  });
}
