import type { FastifyReply } from 'fastify';
import { requireApplicationById } from '../../../operator/registry/locks.js';
import { decideReview, listReviews, waitingReviews } from '../../../operator/review/decisions.js';
import { dossierOf } from '../../../operator/review/dossier.js';
import { wishesIn } from '../../ui/review.js';
import { sendPage } from '../../web/send.js';
import { queryText } from '../../web/visit.js';
import { reports } from '../done.js';
import type { OperatorRouters } from '../guards.js';
import { type AboutApp, ANY_APP, aboutApp } from './guard.js';
import { REVIEWS, reviewPath } from './paths.js';
import { type RefusedAnswer, ReviewPage } from './views/review.js';
import { ReviewsPage } from './views/reviews.js';

const { finish, shellOf } = reports({
  approved: 'Approved. It counts at once, and the developers get a mail.',
  declined: 'Declined. The developers get a mail with your message.',
});

const decisions = new Map([
  ['approve', true],
  ['decline', false],
]);

export function addReviewRoutes({ admins }: OperatorRouters): void {
  admins.get(REVIEWS, async (visit) => {
    const status = queryText(visit, 'show') === 'decided' ? 'decided' : 'waiting';
    const page = await listReviews(visit.deps, status, queryText(visit, 'cursor'));
    const waiting = await waitingReviews(visit.deps);
    return sendPage(visit, <ReviewsPage shell={shellOf(visit)} status={status} page={page} waiting={waiting} />);
  });

  const pages = admins.guarded(aboutApp);
  pages.get(reviewPath(ANY_APP), (visit) => show(visit));
  pages.post(reviewPath(ANY_APP), async (visit, form) => {
    const answer = {
      shown: form.text('shown'),
      approves: decisions.get(form.text('decision')),
      ticked: wishesIn(form),
      message: form.text('message'),
    };
    const problems = await decideReview(visit.deps, visit.application, answer);
    if (!problems) return finish(visit, REVIEWS, answer.approves ? 'approved' : 'declined');
    const application = await requireApplicationById(visit.deps, visit.application.id);
    return show({ ...visit, application }, { answer, problems });
  });
}

async function show(visit: AboutApp, refused?: RefusedAnswer): Promise<FastifyReply> {
  const dossier = await dossierOf(visit.deps, visit.application);
  const status = refused?.problems.changed ? 409 : refused ? 400 : 200;
  return sendPage(visit, <ReviewPage shell={shellOf(visit)} dossier={dossier} refused={refused} />, status);
}
