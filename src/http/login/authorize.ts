import type { FastifyReply } from 'fastify';
import { refuseIfPushIsRequired, takePushedRequest } from '../../oauth/authorize/pushed.js';
import { queryOf } from '../../oauth/authorize/request.js';
import { allow, countStep, deny, firstStep, questionFor } from '../../oauth/authorize/steps.js';
import type { Params } from '../../oauth/params.js';
import { refreshDocumentForLogin } from '../../oauth/registration/entry.js';
import { noteDroppedScopes } from '../../oauth/scope-request.js';
import type { Session } from '../../store/accounts/sessions.js';
import { traceOf } from '../requests/app-failures.js';
import { queryParams, rawQuery } from '../requests/params.js';
import { currentSession, signBrowserOut } from '../web/browser-session.js';
import { type Approval, authorizeJourneyOf, pathWith } from '../web/journey.js';
import { redirectToPage } from '../web/send.js';
import type { PageRouter, Visit } from '../web/visit.js';
import { sendStep, withAuthorization } from './authorization-flow.js';
import { askToSignIn } from './ways-in.js';

export function addAuthorizeRoutes(pages: PageRouter): void {
  pages.get('/ap/oa', start);
  pages.acceptPost('/ap/oa');
  pages.get('/ap/consent', showQuestion);
  pages.post('/ap/consent', decide);
  pages.get('/ap/cancel', cancel);
}

async function start(visit: Visit): Promise<FastifyReply> {
  const { deps, request } = visit;
  const query = rawQuery(request);
  const pushed = query.includes('request_uri') ? await takePushedRequest(deps, queryParams(request)) : undefined;
  // Its address works once, so the browser goes on to one that can be reloaded.
  if (pushed) return redirectToPage(visit, pathWith(deps, '/ap/consent', { authorize: pushed }));
  if (deps.selfRegistration.allowed !== 'closed')
    await refreshDocumentForLogin(deps, queryParams(request).text('client_id'), request.ip);
  return withAuthorization(visit, query, async (authorization) => {
    refuseIfPushIsRequired(authorization);
    noteDroppedScopes(deps, authorization.client, authorization.droppedScopes, traceOf(request));
    countStep(deps, authorization, 'asked');
    const step = await firstStep(visit.deps, authorization, await currentSession(visit));
    if (step.next !== 'signIn') return sendStep(visit, authorization, step);
    return askToSignIn(visit, { journey: { authorize: queryOf(authorization) }, authorization });
  });
}

function showQuestion(visit: Visit): Promise<FastifyReply> {
  const { authorize, approval } = authorizeJourneyOf(visit);
  return withAuthorization(visit, authorize, async (authorization) => {
    const session = await currentSession(visit);
    const ask = isApproved(visit, approval, session) ? questionFor(visit.deps, authorization, session) : undefined;
    return sendStep(visit, authorization, await (ask ?? firstStep(visit.deps, authorization, session)));
  });
}

function decide(visit: Visit, form: Params): Promise<FastifyReply> {
  const { deps } = visit;
  const { authorize, approval } = authorizeJourneyOf(visit);
  const decision = form.text('decision');
  return withAuthorization(visit, authorize, async (authorization) => {
    if (decision === 'deny') return sendStep(visit, authorization, deny(deps, authorization, approval?.asked));
    if (decision === 'switch') {
      await signBrowserOut(visit);
      return redirectToPage(visit, pathWith(deps, '/ap/signin', { authorize, switching: true }));
    }
    const session = await currentSession(visit);
    // The session ended, or another tab changed the account. What the page showed no longer holds, so start over.
    if (!isApproved(visit, approval, session))
      return sendStep(visit, authorization, await firstStep(deps, authorization, session));
    const step =
      decision === 'allow'
        ? await allow(deps, authorization, session, { asked: approval?.asked ?? [], ticked: form.all('scope') })
        : await questionFor(deps, authorization, session);
    return sendStep(visit, authorization, step);
  });
}

function cancel(visit: Visit): Promise<FastifyReply> {
  return withAuthorization(visit, authorizeJourneyOf(visit).authorize, async (authorization) =>
    sendStep(visit, authorization, deny(visit.deps, authorization)),
  );
}

function isApproved({ deps }: Visit, approval: Approval | undefined, session: Session | undefined): session is Session {
  return approval !== undefined && approval.userId === session?.user.id && approval.until > deps.clock.now();
}
