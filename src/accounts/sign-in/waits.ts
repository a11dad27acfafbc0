// The limits that an account is under, for someone who helps its owner in.

import { linkCountersOf } from '../../access/mailing.js';
import { type Counter, forgetAttempts, networkOf, waitFor, waitUnder } from '../../access/throttle.js';
import type { User } from '../../store/accounts/users.js';
import type { AccountDeps } from '../deps.js';
import { guesses } from '../factors/authenticator.js';
import { perAccount, perNetwork, perSource, perSourceUnderAttack } from './limits.js';

const MAX_COUNTS = 200;
const MAX_REFUSALS = 10;

export interface Wait {
  cause: 'passwords' | 'codes' | 'network' | 'mail';
  /** In milliseconds. Of several, the longest. */
  left: number;
}

/** Some counts belong to one generation of the account's access, and lapse with it. */
function ownersOf({ id, accessGeneration }: User): string[] {
  return [id, `${id} ${accessGeneration}`];
}

/** Those of the networks from which the account's password was lately refused. */
async function networkCountersOf({ store, clock }: AccountDeps, user: User): Promise<Counter[]> {
  const since = clock.now() - perNetwork.window;
  const refusals = await store.audit.find({ userId: user.id, event: 'password-refused', since, limit: MAX_REFUSALS });
  const networks = new Set(refusals.map(({ address }) => networkOf(address ?? '')));
  return [...networks].map((subject) => ({ limit: perNetwork, subject }));
}

export async function waitsOf(deps: AccountDeps, user: User): Promise<Wait[]> {
  const now = deps.clock.now();
  const tallies = await deps.store.throttles.liveOf(ownersOf(user), now, MAX_COUNTS);
  const named = (name: string): typeof tallies => tallies.filter((tally) => tally.name === name);
  const isUnderAttack = named(perAccount.name).some(({ count }) => count >= perAccount.free);
  const lefts: [Wait['cause'], number[]][] = [
    [
      'passwords',
      named(perSource.name).map((tally) =>
        waitUnder(isUnderAttack && tally.owner === user.id ? perSourceUnderAttack : perSource, tally, now),
      ),
    ],
    ['codes', named(guesses.name).map((tally) => waitUnder(guesses, tally, now))],
    ['network', [await waitFor(deps, await networkCountersOf(deps, user))]],
    ['mail', [await waitFor(deps, user.email ? linkCountersOf(user.email) : [])]],
  ];
  return lefts.map(([cause, all]) => ({ cause, left: Math.max(0, ...all) })).filter(({ left }) => left > 0);
}

export async function liftWaits(deps: AccountDeps, user: User): Promise<void> {
  await deps.store.throttles.clearAllOf(ownersOf(user));
  for (const counter of [...(await networkCountersOf(deps, user)), ...(user.email ? linkCountersOf(user.email) : [])])
    await forgetAttempts(deps, counter);
}
