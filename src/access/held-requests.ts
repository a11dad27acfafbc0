// Requests that anyone can open, and that are kept for a short while: sealed, under a secret id, and bounded.
import { randomSecret } from '../platform/random.js';
import type { RuleDeps } from './deps.js';

/** The oldest make room. To refuse instead would let a few requests block a whole network. */
const OPEN_PER_SOURCE = 1000;
export const MAX_HELD_REQUESTS = 100_000;

type Purpose = 'login-request' | 'pushed-request';

export interface Held<Content> {
  content: Content;
  idHash: string;
  answer: string | null;
  expiresAt: number;
}

/** Returns its id. */
export function holdRequest(
  deps: RuleDeps,
  purpose: Purpose,
  content: unknown,
  source: string,
  life: number,
): Promise<string> {
  const id = randomSecret();
  const idHash = deps.keys.lookupHash(purpose, id);
  const sourceHash = deps.keys.lookupHash('network', source);
  const sealed = deps.keys.seal(`${purpose} ${idHash}`, JSON.stringify(content));
  return deps.store.transaction(async ({ loginRequests, lock }) => {
    await lock(`login-requests ${sourceHash}`);
    await loginRequests.evict(OPEN_PER_SOURCE - 1, sourceHash);
    await loginRequests.add(idHash, sourceHash, sealed, deps.clock.now() + life);
    return id;
  });
}

/** Also one that has expired or is spent, for as long as its row is kept. */
export async function findHeldRequest<Content>(
  deps: RuleDeps,
  purpose: Purpose,
  id: string,
): Promise<Held<Content> | undefined> {
  const idHash = deps.keys.lookupHash(purpose, id);
  const row = await deps.store.loginRequests.find(idHash);
  return (
    row && {
      content: JSON.parse(deps.keys.unseal(`${purpose} ${idHash}`, row.sealed)),
      idHash,
      answer: row.answer,
      expiresAt: row.expiresAt,
    }
  );
}
