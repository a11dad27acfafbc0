import type { FastifyReply } from 'fastify';
import { AccessEndedError } from '../../access/generation.js';
import { isVouchedFor, mayRedirectUnasked } from '../../apps/applications.js';
import { type AuthorizationAnswer, errorAnswer, messageOf, returnUrlOf } from '../../oauth/authorize/answer.js';
import { findDestination } from '../../oauth/authorize/destination.js';
import {
  type AuthorizationRequest,
  localesIn,
  queryOf,
  readAuthorizationRequest,
} from '../../oauth/authorize/request.js';
import { encodedStateIn } from '../../oauth/authorize/state.js';
import type { Step } from '../../oauth/authorize/steps.js';
import { Params } from '../../oauth/params.js';
import { HOUR } from '../../platform/clock.js';
import type { Session } from '../../store/accounts/sessions.js';
import { noteRefusal } from '../requests/app-failures.js';
import type { HttpDeps } from '../requests/deps.js';
import { refusalFor } from '../requests/failures.js';
import { type Approval, pathWith } from '../web/journey.js';
import { hear } from '../web/language.js';
import { redirect, redirectToPage, sendPage } from '../web/send.js';
import type { Visit } from '../web/visit.js';
import { AcknowledgePage, ConsentPage, NotAdmittedPage } from './views/consent.js';
import { NotRedirectedPage } from './views/not-redirected.js';
import { PopupAnswerPage } from './views/popup-answer.js';
import { PostedAnswerPage } from './views/posted-answer.js';

/** How long a typed password serves its request: enough for a form left open, or for Back, and no more. */
const UNREMEMBERED_APPROVAL_LIFE = 2 * HOUR;

/** Reads an authorization request and does `work` with it. Once there is a destination, any error goes to the app. */
export async function withAuthorization(
  visit: Visit,
  query: string,
  work: (authorization: AuthorizationRequest) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const { deps } = visit;
  const params = new Params(new URLSearchParams(query));
  hear(visit, 'asked', localesIn(params));
  const destination = await findDestination(deps, params, encodedStateIn(query));
  try {
    return await work(await readAuthorizationRequest(deps, destination, params));
  } catch (error) {
    // That is for the user to mend, by signing in again.
    if (error instanceof AccessEndedError) throw error;
    const refusal = refusalFor(deps, visit.request, error);
    noteRefusal(deps, visit.request, destination.client, refusal);
    return sendAnswer(visit, errorAnswer(deps, destination, refusal));
  }
}

/** `byUser` says that the person chose this themselves, where the request alone does not show it. */
export function sendStep(
  visit: Visit,
  authorization: AuthorizationRequest,
  step: Step,
  cause?: 'byUser',
): FastifyReply {
  const { deps } = visit;
  switch (step.next) {
    case 'answer':
      return sendAnswer(visit, step.answer, cause);
    case 'signIn':
      return redirectToPage(visit, pathWith(deps, '/ap/signin', { authorize: queryOf(authorization) }));
    case 'acknowledge': {
      const action = consentPath(deps, authorization, step.session, []);
      return sendPage(
        visit,
        <AcknowledgePage
          isVouchedFor={isVouchedFor(deps, authorization.client.application)}
          action={action}
          authorization={authorization}
          user={step.session.user}
        />,
      );
    }
    case 'notAdmitted': {
      const { application } = authorization.client;
      const action = consentPath(deps, authorization, step.session, []);
      visit.request.failure = 'notAdmitted';
      return sendPage(
        visit,
        <NotAdmittedPage action={action} application={application} user={step.session.user} />,
        403,
      );
    }
    case 'consent': {
      const { session, items, isUpdate } = step;
      const action = consentPath(
        deps,
        authorization,
        session,
        items.map(({ name }) => name),
      );
      return sendPage(
        visit,
        <ConsentPage
          isVouchedFor={isVouchedFor(deps, authorization.client.application)}
          action={action}
          authorization={authorization}
          user={session.user}
          items={items}
          isUpdate={isUpdate}
        />,
      );
    }
  }
}

export function approvalFor(session: Session, asked: string[]): Approval {
  const until = session.remembered ? session.expiresAt : session.startedAt + UNREMEMBERED_APPROVAL_LIFE;
  return { userId: session.user.id, until, asked };
}

export function consentPath(
  deps: HttpDeps,
  authorization: AuthorizationRequest,
  session: Session,
  asked: string[],
): string {
  return pathWith(deps, '/ap/consent', { authorize: queryOf(authorization), approval: approvalFor(session, asked) });
}

function sendAnswer(visit: Visit, answer: AuthorizationAnswer, cause?: 'byUser'): FastifyReply {
  const { deps } = visit;
  const { destination, fields } = answer;
  if (destination.responseMode === 'web_message') {
    return sendPage(visit, <PopupAnswerPage destination={destination} message={messageOf(deps, answer)} />);
  }
  const way = destination.responseMode === 'form_post' ? messageOf(deps, answer) : returnUrlOf(deps, answer);
  if (fields.error && !mayRedirectUnasked(deps, destination.client.application) && !cause && !isUsersOwnDoing(visit)) {
    return sendPage(visit, <NotRedirectedPage destination={destination} fields={fields} way={way} />, 400);
  }
  return typeof way === 'string'
    ? redirect(visit, way)
    : sendPage(visit, <PostedAnswerPage destination={destination} message={way} />);
}

/** A form has passed the check against cross-site posts. For the Cancel link, the browser's word has to do. */
function isUsersOwnDoing({ request }: Visit): boolean {
  if (request.routeOptions.url === '/ap/cancel') return request.headers['sec-fetch-site'] === 'same-origin';
  return request.method === 'POST';
}
