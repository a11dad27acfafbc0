import type { FastifyReply } from 'fastify';
import { AccessEndedError } from '../../access/generation.js';
import { NoDestinationError } from '../../oauth/authorize/destination.js';
import { errorTable, isErrorCode } from '../../oauth/error-table.js';
import { noteNoDestination } from '../requests/app-failures.js';
import { refusalFor } from '../requests/failures.js';
import { currentSession } from './browser-session.js';
import { ForeignFormError, isAtOtherAddress } from './csrf.js';
import { LostJourneyError } from './journey.js';
import { redirectToPage, sendPage } from './send.js';
import { ErrorCodePage, NoDestinationPage, OtherAddressPage, ProblemPage } from './views/problems.js';
import { type PageRouter, pageToReturnTo, pathPart, type Visit } from './visit.js';

export function addErrorRoutes(pages: PageRouter): void {
  pages.get('/errors/:code', async (visit) => {
    const code = pathPart(visit, 'code');
    if (!isErrorCode(code)) return sendNotFoundPage(visit);
    return sendPage(visit, <ErrorCodePage code={code} entry={errorTable[code]} />);
  });
}

/** A refused form leaves its address in the browser's bar. Loading that leads to the page that the form is on. */
export async function sendUnknownPage(visit: Visit): Promise<FastifyReply> {
  const { method, url, server } = visit.request;
  const takesForm = method === 'GET' && server.findRoute({ method: 'POST', url });
  if (takesForm) return redirectToPage(visit, pageToReturnTo(visit));
  // Only for the account's language.
  await currentSession(visit).catch(() => undefined);
  return sendNotFoundPage(visit);
}

export function sendNotFoundPage(visit: Visit): FastifyReply {
  return sendPage(visit, <ProblemPage {...visit.text.problems.notFound} />, 404);
}

export function sendErrorPage(visit: Visit, error: unknown): FastifyReply {
  const { deps, request, reply, text } = visit;
  if (error instanceof NoDestinationError) {
    request.failure = error.problem;
    noteNoDestination(deps, request, error);
    return sendPage(
      visit,
      <NoDestinationPage isLogout={request.url.startsWith('/ap/logout')} error={error} requestId={request.id} />,
      400,
    );
  }
  if (error instanceof LostJourneyError) return sendPage(visit, <ProblemPage {...text.problems.lostJourney} />, 400);
  // Each form's address also shows that form, so going there again loses nothing but what was typed.
  const retry = pageToReturnTo(visit);
  if (error instanceof ForeignFormError) {
    request.failure = 'foreignForm';
    if (isAtOtherAddress(deps, request))
      return sendPage(visit, <OtherAddressPage publicUrl={deps.issuer} path={retry} />, 403);
    return sendPage(visit, <ProblemPage {...text.problems.foreignForm} retry={retry} />, 403);
  }
  if (error instanceof AccessEndedError) {
    request.failure = 'accessEnded';
    return sendPage(visit, <ProblemPage {...text.problems.accessEnded} retry={retry} />, 403);
  }
  const { status, retryAfterSeconds } = refusalFor(deps, request, error);
  if (retryAfterSeconds !== undefined) reply.header('retry-after', retryAfterSeconds);
  const problem =
    status >= 500 ? text.problems.fault : status === 413 ? text.problems.tooLarge : text.problems.unreadable;
  return sendPage(visit, <ProblemPage {...problem} retry={retry} requestId={request.id} />, status);
}
