import { type AuditEvent, audit } from '../../access/audit.js';
import type { RuleDeps } from '../../access/deps.js';
import { AccessEndedError, withAccess } from '../../access/generation.js';
import type { User } from '../../store/accounts/users.js';

/** Someone at work in the App Console. */
export interface Developer {
  user: User;
  address: string;
}

/**
 * Runs `work` in a transaction, if the developer is still signed in and still a member. It locks the company, so that
 * a count and the write that it allows are one step.
 */
export function asMember<Deps extends RuleDeps, Result>(
  outer: Deps,
  { user }: Developer,
  companyId: string,
  work: (deps: Deps) => Promise<Result>,
): Promise<Result> {
  return withAccess(outer, user, async (deps) => {
    const { companies } = deps.store;
    await companies.lock(companyId);
    if (!(await companies.allOf(user.id)).some(({ id }) => id === companyId)) throw new AccessEndedError();
    return work(deps);
  });
}

export function auditDeveloper(
  deps: RuleDeps,
  { user, address }: Developer,
  event: AuditEvent,
  subject: string,
): Promise<void> {
  return audit(deps, event, { userId: user.id, subject, address });
}
