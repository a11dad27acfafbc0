import { DAY, HOUR } from '../platform/clock.js';
import { randomSecret } from '../platform/random.js';
import type { Session } from '../store/sessions.js';
import type { User } from '../store/users.js';
import type { AccountDeps } from './deps.js';

export const REMEMBERED_SESSION_LIFE: number = 14 * DAY;
const SHORT_SESSION_LIFE = 12 * HOUR;

function idHashOf(deps: AccountDeps, id: string): string {
  return deps.keys.lookupHash('session', id);
}

/** Always makes a new id and ends the browser's previous one, so an id planted beforehand is worth nothing. */
export async function startSession(
  deps: AccountDeps,
  user: User,
  { remembered, replacing }: { remembered: boolean; replacing: string | undefined },
): Promise<{ id: string; session: Session }> {
  const id = randomSecret();
  const now = deps.clock.now();
  const expiresAt = now + (remembered ? REMEMBERED_SESSION_LIFE : SHORT_SESSION_LIFE);
  const session: Session = { idHash: idHashOf(deps, id), user, remembered, signedInAt: now, expiresAt };
  await deps.store.transaction(async (store) => {
    await endSession({ ...deps, store }, replacing);
    await store.sessions.add(session);
  });
  return { id, session };
}

export async function findSession(deps: AccountDeps, id: string | undefined): Promise<Session | undefined> {
  return id ? deps.store.sessions.findLive(idHashOf(deps, id), deps.clock.now()) : undefined;
}

export async function endSession(deps: AccountDeps, id: string | undefined): Promise<void> {
  if (id) await deps.store.sessions.remove(idHashOf(deps, id));
}
