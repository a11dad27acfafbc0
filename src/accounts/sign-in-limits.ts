import { DAY, HOUR, MINUTE, SECOND } from '../platform/clock.js';
import { audit } from './audit.js';
import { type AccountDeps, inTransaction } from './deps.js';
import {
  type Counter,
  countAttempt,
  forgetAttempts,
  type Limit,
  networkOf,
  readTallies,
  waitUnder,
} from './throttle.js';

// No limit blocks an account as such, or a stranger could lock its owner out. Failures against an account
// instead shrink what each source may try, and a browser that has signed in before is counted on its own.

const perSource: Limit = {
  name: 'account-source',
  free: 5,
  firstWait: 15 * SECOND,
  longestWait: 15 * MINUTE,
  window: DAY,
};
const perSourceUnderAttack: Limit = { ...perSource, free: 1, firstWait: MINUTE, longestWait: HOUR };
const perAccount: Limit = { name: 'account', free: 10, firstWait: 0, longestWait: 0, window: DAY };
const perNetwork: Limit = { name: 'network', free: 30, firstWait: 5 * SECOND, longestWait: 5 * MINUTE, window: HOUR };

export interface AttemptSource {
  /** Undefined when the address has no account. */
  userId: string | undefined;
  emailKey: string;
  address: string;
  /** Set when this browser has signed in to this account before. */
  knownBrowserId: string | undefined;
}

export interface Allowance {
  /** Milliseconds until this source may try this account. */
  wait: number;
  hasFailed: boolean;
}

function ownCounter({ emailKey, address, knownBrowserId }: AttemptSource): Counter {
  return { limit: perSource, subject: `${knownBrowserId ?? networkOf(address)} ${emailKey}` };
}

function countersOf(source: AttemptSource): Counter[] {
  if (source.knownBrowserId) return [ownCounter(source)];
  return [
    ownCounter(source),
    { limit: perAccount, subject: source.emailKey },
    { limit: perNetwork, subject: networkOf(source.address) },
  ];
}

export async function allowanceOf(deps: AccountDeps, source: AttemptSource): Promise<Allowance> {
  const [own, account, network] = await readTallies(deps, countersOf(source));
  const ownLimit = (account?.count ?? 0) >= perAccount.free ? perSourceUnderAttack : perSource;
  const now = deps.clock.now();
  return {
    wait: Math.max(waitUnder(ownLimit, own, now), waitUnder(perNetwork, network, now)),
    hasFailed: own !== undefined,
  };
}

/**
 * Counts a finished attempt, and returns the wait that forbids telling its result, if any. Guesses sent together all
 * pass the check before hashing; this one, after it, lets only as many through as would have passed one by one.
 */
export function settleAttempt(outer: AccountDeps, source: AttemptSource, succeeded: boolean): Promise<number> {
  return inTransaction(outer, async (deps) => {
    const { wait, hasFailed } = await allowanceOf(deps, source);
    if (wait > 0) return wait;
    if (!succeeded) {
      await countAttempt(deps, countersOf(source));
      await audit(deps, 'password-refused', source);
    } else if (hasFailed) {
      await forgetAttempts(deps, ownCounter(source));
    }
    return 0;
  });
}
