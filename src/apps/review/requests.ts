// A developer asks the operator to verify an application, or to let it have some of the operator's scopes.
import { warnEach } from '../../access/mailing.js';
import { ifAllowed, type Limit } from '../../access/throttle.js';
import { DAY, HOUR, MINUTE } from '../../platform/clock.js';
import { MAX_REVIEW_TEXT_LENGTH } from '../../platform/limits.js';
import { type Checked, lengthOf, tidyLine } from '../../platform/typed-text.js';
import type { Application } from '../../store/apps/applications.js';
import type { Review, Wishes } from '../../store/apps/reviews.js';
import type { OperatorScope } from '../../store/oauth/scopes.js';
import { asMember, auditDeveloper, type Developer } from '../companies/members.js';
import type { AppDeps } from '../deps.js';
import { returnHostsOf } from '../verification.js';

const perUser: Limit = { name: 'review', free: 10, firstWait: 10 * MINUTE, longestWait: 6 * HOUR, window: DAY };

/** Where an application stands with the operator. */
export interface Standing {
  review: Review | undefined;
  /** All of the operator's. */
  scopes: OperatorScope[];
  returnHosts: string[];
}

export interface RequestProblems {
  wishes?: 'nothingChosen';
  reason?: ReviewTextProblem;
}

export type ReviewTextProblem = 'missing' | 'tooLong';
export type Outcome = 'waiting' | 'approved' | 'partlyApproved' | 'declined';

export async function standingOf({ store }: AppDeps, { id }: Application): Promise<Standing> {
  return {
    review: await store.reviews.find(id),
    scopes: await store.scopes.all(),
    returnHosts: returnHostsOf(await store.clients.allOf(id)),
  };
}

export function countOf({ verification, scopes }: Wishes): number {
  return Number(verification) + scopes.length;
}

export function outcomeOf({ asked, decision }: Review): Outcome {
  if (!decision) return 'waiting';
  const granted = countOf(decision.granted);
  return granted === 0 ? 'declined' : granted < countOf(asked) ? 'partlyApproved' : 'approved';
}

/** The part of `wishes` that is also in `bounds`. */
export function within(bounds: Wishes, wishes: Wishes): Wishes {
  return {
    verification: bounds.verification && wishes.verification,
    scopes: bounds.scopes.filter((name) => wishes.scopes.includes(name)),
  };
}

/** All that the application could still be given. */
export function lackedBy({ verified, allowedScopes }: Application, scopes: OperatorScope[]): Wishes {
  return {
    verification: !verified,
    scopes: scopes.map(({ name }) => name).filter((name) => !allowedScopes.includes(name)),
  };
}

/** A reason or a message. It keeps its paragraphs. */
export function checkReviewText(typed: string): Checked<ReviewTextProblem> {
  const value = typed
    .split(/\r\n?|\n/)
    .map(tidyLine)
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
  if (value === '') return { problem: 'missing' };
  return lengthOf(value) > MAX_REVIEW_TEXT_LENGTH ? { problem: 'tooLong' } : { value };
}

/** It replaces the application's last request. `wait` is in milliseconds, and 0 where this one was taken. */
export async function askForReview(
  outer: AppDeps,
  by: Developer,
  application: Application,
  typed: Wishes & { reason: string },
): Promise<{ problems?: RequestProblems; wait: number }> {
  const asked = within(lackedBy(application, await outer.store.scopes.all()), typed);
  const reason = checkReviewText(typed.reason);
  const wishes = countOf(asked) === 0 ? 'nothingChosen' : undefined;
  if (wishes || reason.problem) return { problems: { wishes, reason: reason.problem }, wait: 0 };

  const { id, companyId } = application;
  const wait = await ifAllowed(outer, [{ limit: perUser, subject: by.user.id }], (allowed) =>
    asMember(allowed, by, companyId, async (deps) => {
      if (!(await deps.store.applications.find(id))) return;
      const last = await deps.store.reviews.find(id);
      const waiting = last?.decision ? undefined : last;
      await deps.store.reviews.save({
        applicationId: id,
        // A changed request keeps its place in the queue.
        askedAt: waiting?.askedAt ?? deps.clock.now(),
        askedBy: by.user.id,
        asked,
        reason: reason.value,
        earlierMessage: last?.decision?.message ?? last?.earlierMessage,
      });
      await auditDeveloper(deps, by, 'review-asked', id);
      if (!waiting) await tellAdmins(deps);
    }),
  );
  return { wait };
}

async function tellAdmins(deps: AppDeps): Promise<void> {
  const admins = (await deps.store.users.admins()).filter((user) => user.adminRole === 'admin' && !user.disabled);
  await warnEach(deps, admins, { kind: 'reviewAsked' });
}

/** False where none was waiting. */
export function withdrawRequest(outer: AppDeps, by: Developer, { id, companyId }: Application): Promise<boolean> {
  return asMember(outer, by, companyId, async (deps) => {
    const review = await deps.store.reviews.find(id);
    if (!review || review.decision) return false;
    await deps.store.reviews.remove(id);
    await auditDeveloper(deps, by, 'review-withdrawn', id);
    return true;
  });
}
