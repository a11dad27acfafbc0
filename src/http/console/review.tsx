import type { FastifyReply } from 'fastify';
import { isVouchedFor } from '../../apps/applications.js';
import { askForReview, standingOf, withdrawRequest } from '../../apps/review/requests.js';
import { wishesIn } from '../ui/review.js';
import { redirectToPage, sendPage, sendSlowedPage } from '../web/send.js';
import { finish, shellOf } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { type ApplicationVisit, developerOf } from './guards.js';
import { APPLICATION, reviewPath } from './paths.js';
import { type RefusedRequest, ReviewPage } from './views/review.js';

export function addReviewRoutes(pages: PageRouter<ApplicationVisit>): void {
  pages.get(`${APPLICATION}/review`, (visit) => show(visit));
  pages.post(`${APPLICATION}/review`, async (visit, form) => {
    const typed = { ...wishesIn(form), reason: form.text('reason') };
    const { problems, wait } = await askForReview(visit.deps, developerOf(visit), visit.application, typed);
    if (problems || wait > 0) return show(visit, { typed, problems, wait });
    return finish(visit, reviewPath(visit.application.id), 'reviewAsked');
  });
  pages.post(`${APPLICATION}/review/withdraw`, async (visit) => {
    const path = reviewPath(visit.application.id);
    const wasWaiting = await withdrawRequest(visit.deps, developerOf(visit), visit.application);
    return wasWaiting ? finish(visit, path, 'reviewWithdrawn') : redirectToPage(visit, path);
  });
}

async function show(visit: ApplicationVisit, refused?: RefusedRequest): Promise<FastifyReply> {
  const { deps, application } = visit;
  const page = (
    <ReviewPage
      shell={shellOf(visit)}
      application={application}
      standing={await standingOf(deps, application)}
      areUsersWarned={!isVouchedFor(deps, application)}
      refused={refused}
    />
  );
  return refused?.wait ? sendSlowedPage(visit, page, refused.wait) : sendPage(visit, page, refused ? 400 : 200);
}
