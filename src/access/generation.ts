// An account has a generation, which every ending of its access raises. A `User` carries the one at which it was read,
// so whatever was proved about it, a password or a session, holds only while that is still the present one.

import type { Session } from '../store/accounts/sessions.js';
import type { User } from '../store/accounts/users.js';
import { inTransaction, type RuleDeps } from './deps.js';
import { logOutOfClients } from './logouts.js';

/** The request began with access that has ended since. Nothing of it was done. */
export class AccessEndedError extends Error {
  override readonly name: string = 'AccessEndedError';
}

/**
 * Runs `work` in a transaction, unless the user's access has ended since they were read. It locks the account, so an
 * ending comes either before, and refuses it, or after, and sees what it made.
 */
export function withAccess<Deps extends RuleDeps, Result>(
  outer: Deps,
  user: User,
  work: (deps: Deps) => Promise<Result>,
): Promise<Result> {
  return inTransaction(outer, async (deps) => {
    if (!(await deps.store.users.lockAtGeneration(user))) throw new AccessEndedError();
    return work(deps);
  });
}

export type Staying = (session: Pick<Session, 'idHash' | 'method' | 'credential'>) => boolean;

/** Stands for the sessions that are gone, while a client that was logged in to from one may still have its own. */
const EXPIRED = { idHash: '', method: 'password' } as const;

/**
 * Ends all that was begun with the account so far, apart from the sessions that `stays` picks, and its apps' tokens.
 * Call it first in the transaction of what causes it. Returns the user at their new generation.
 */
export async function endAccess(deps: RuleDeps, user: User, stays: Staying = () => false): Promise<User> {
  const { store, clock } = deps;
  const accessGeneration = await store.users.raiseGeneration(user.id);
  const sessions = await store.sessions.allLiveOf(user.id, clock.now());
  const staying = sessions.filter(stays);
  await logOutOfClients(
    deps,
    user.id,
    stays(EXPIRED) ? { only: sessions.filter((session) => !stays(session)) } : { but: staying },
  );
  await store.sessions.removeAllOf(
    user.id,
    staying.map(({ idHash }) => idHash),
  );
  await store.links.removeAllOf(user.id);
  return { ...user, accessGeneration };
}

export function onlySession({ idHash }: Session): Staying {
  return (session) => session.idHash === idHash;
}
