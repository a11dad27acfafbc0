import { sendMail } from '../../access/mailing.js';
import { checkReviewText, countOf, outcomeOf, type ReviewTextProblem, within } from '../../apps/review/requests.js';
import type { Application } from '../../store/apps/applications.js';
import type { Decision, ListedReview, Review, Wishes } from '../../store/apps/reviews.js';
import { markApplication, setScopeAllowed } from '../apps.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { type Dossier, ifUnchanged } from './dossier.js';
import { type Page, pageAt } from './paging.js';

export interface Answer {
  /** The fingerprint of the dossier that the admin read. */
  shown: string;
  /** Undefined where neither button was pressed. */
  approves: boolean | undefined;
  ticked: Wishes;
  message: string;
}

export interface AnswerProblems {
  /** The application or its request is no longer what was shown. */
  changed?: true;
  undecided?: true;
  wishes?: 'nothingChosen';
  message?: ReviewTextProblem;
}

const letterKinds = {
  approved: 'reviewApproved',
  partlyApproved: 'reviewPartlyApproved',
  declined: 'reviewDeclined',
} as const;

export function waitingReviews({ store }: Pick<OperatorDeps, 'store'>): Promise<number> {
  return store.reviews.countWaiting();
}

export function listReviews(
  { store }: OperatorDeps,
  status: 'waiting' | 'decided',
  cursor: string,
): Promise<Page<ListedReview>> {
  return pageAt(
    cursor,
    (limit, after) => store.reviews.page(status, limit, after),
    ({ review }) => ({ time: review.askedAt, id: review.applicationId }),
  );
}

/** What was asked for, without any scope that has been removed since. */
export function grantableIn({ asked }: Review, { scopes }: Dossier): Wishes {
  return within(asked, { verification: true, scopes: scopes.map(({ name }) => name) });
}

/** It only ever adds: declining takes nothing away that the application has. Returns what stood in its way, if anything. */
export async function decideReview(
  outer: OperatorDeps,
  application: Application,
  { shown, approves, ticked, message: typed }: Answer,
): Promise<AnswerProblems | undefined> {
  const { value: message = '', problem } = checkReviewText(typed);
  let problems: AnswerProblems | undefined = { changed: true };
  await ifUnchanged(outer, application, shown, async (deps, dossier) => {
    const { review } = dossier;
    if (!review || review.decision) return;
    problems = { undecided: true };
    if (approves === undefined) return;
    const granted = approves ? within(grantableIn(review, dossier), ticked) : { verification: false, scopes: [] };
    const wishes = approves && countOf(granted) === 0 ? 'nothingChosen' : undefined;
    // A plain yes needs no words.
    const messageProblem = approves && problem === 'missing' ? undefined : problem;
    problems = wishes || messageProblem ? { wishes, message: messageProblem } : undefined;
    if (!problems) await carryOut(deps, dossier, { ...review, decision: { at: deps.clock.now(), granted, message } });
  });
  return problems;
}

async function carryOut(
  deps: OperatorDeps,
  { application, members }: Dossier,
  review: Review & { decision: Decision },
): Promise<void> {
  const { granted, message } = review.decision;
  if (granted.verification) await markApplication(deps, application, { verified: true });
  for (const scope of granted.scopes) await setScopeAllowed(deps, application, scope, true);
  await deps.store.reviews.save(review);
  const outcome = outcomeOf(review) as keyof typeof letterKinds;
  await auditOperator(deps, `reviews ${outcome === 'declined' ? 'decline' : 'approve'} ${application.id}`);
  const letter = { kind: letterKinds[outcome], applicationId: application.id, adminsMessage: message };
  for (const member of members) if (!member.disabled) await sendMail(deps, member, letter);
}
