import { audit } from '../access/audit.js';
import { inTransaction } from '../access/deps.js';
import { type AccountDetails, addAccount, applyDetails } from '../accounts/outside/details.js';
import { type Acceptance, findHandOff, type HandOff } from '../accounts/outside/hand-off.js';
import { hasExpired } from '../accounts/outside/login-requests.js';
import { MINUTE } from '../platform/clock.js';
import type { User } from '../store/accounts/users.js';
import { auditOperator, type OperatorDeps } from './deps.js';
import { BadFieldError, ConflictError, NotFoundError } from './refusals.js';

const CLOCK_AHEAD = 5 * MINUTE;

export interface SignedInAccount extends AccountDetails {
  accountId: string;
  signedInAt?: number;
  amr?: string[];
  remember?: boolean;
}

export async function requireHandOff(deps: OperatorDeps, id: string): Promise<HandOff> {
  const request = await findHandOff(deps, id);
  if (request && !hasExpired(deps, request)) return request;
  throw new NotFoundError(
    `This login request ${request ? 'has expired' : 'is unknown, or has expired'}. One lasts 30 minutes. Ask the user to start again from the app.`,
  );
}

/** The first answer stands, so a retry changes nothing. */
function answerOnce(
  outer: OperatorDeps,
  id: string,
  isRetry: (deps: OperatorDeps, earlier: Acceptance | 'rejected') => Promise<boolean>,
  answer: (deps: OperatorDeps) => Promise<Acceptance | 'rejected'>,
): Promise<void> {
  return inTransaction(outer, async (deps) => {
    await deps.store.lock(deps.keys.lookupHash('answer', id));
    const { idHash, answer: earlier } = await requireHandOff(deps, id);
    if (!earlier) return deps.store.loginRequests.setAnswer(idHash, JSON.stringify(await answer(deps)));
    if (await isRetry(deps, earlier)) return;
    throw new ConflictError(
      `This login request was already ${earlier === 'rejected' ? 'rejected' : 'accepted, and is for that accountId alone'}. Ask the user to start again from the app.`,
    );
  });
}

/** A disabled account is accepted too: the page that it comes back to says why it cannot go on. */
export async function acceptHandOff(
  outer: OperatorDeps,
  id: string,
  { accountId, signedInAt, amr, remember = false, ...details }: SignedInAccount,
): Promise<void> {
  const now = outer.clock.now();
  if (signedInAt !== undefined && signedInAt > now + CLOCK_AHEAD)
    throw new BadFieldError(
      'authTime',
      'It is in the future. Give seconds since 1970, not milliseconds, and check the clocks.',
    );
  await answerOnce(
    outer,
    id,
    async ({ store }, earlier) =>
      earlier !== 'rejected' && earlier.userId === (await store.users.findByAccountId(accountId))?.id,
    async (deps) => {
      const { id: userId, accessGeneration } = await saveAccount(deps, accountId, details);
      return { userId, accessGeneration, signedInAt: Math.min(signedInAt ?? now, now), amr, remembered: remember };
    },
  );
}

export function rejectHandOff(outer: OperatorDeps, id: string): Promise<void> {
  return answerOnce(
    outer,
    id,
    async (_deps, earlier) => earlier === 'rejected',
    async () => 'rejected',
  );
}

async function saveAccount(deps: OperatorDeps, accountId: string, details: AccountDetails): Promise<User> {
  const user = await deps.store.users.lockByAccountId(accountId);
  if (user) {
    const saved = await applyDetails(deps, user, details);
    if (saved !== user) await auditOperator(deps, 'login-requests accept', user.id);
    return saved;
  }
  const added = await addAccount(deps, accountId, details);
  // Another tab's request has just made it.
  if (!added) return saveAccount(deps, accountId, details);
  await audit(deps, 'signed-up', { userId: added.id, subject: 'handOff' });
  return added;
}
