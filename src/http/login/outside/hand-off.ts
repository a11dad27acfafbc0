import type { FastifyReply } from 'fastify';
import { acceptedUser, findHandOff, type HandOff, isReturnSecret } from '../../../accounts/outside/hand-off.js';
import { openLoginRequest, spendLoginRequest } from '../../../accounts/outside/login-requests.js';
import { deny } from '../../../oauth/authorize/steps.js';
import type { Session } from '../../../store/accounts/sessions.js';
import { withParameter } from '../../requests/params.js';
import { isOwnFormToken } from '../../web/csrf.js';
import { LostJourneyError } from '../../web/journey.js';
import { redirect } from '../../web/send.js';
import { type PageRouter, queryText, type Visit } from '../../web/visit.js';
import { sendStep } from '../authorization-flow.js';
import type { Entry } from '../entry.js';
import { enterFromOutside, isSilent, loginRequestFor, sendOutsideProblem, withEntryOfRequest } from './requests.js';

export function addHandOffRoutes(pages: PageRouter): void {
  pages.get('/ap/return', comeBack);
}

export async function sendToSite(
  visit: Visit,
  entry: Entry,
  loginUrl: string,
  session?: Session,
): Promise<FastifyReply> {
  const id = await openLoginRequest(visit.deps, loginRequestFor(visit, entry, session), visit.request.ip);
  return redirect(visit, withParameter(loginUrl, 'login_request', id));
}

/** It takes both the secret, which only the site was told, and the cookie, which only the browser that began has. */
async function comeBack(visit: Visit): Promise<FastifyReply> {
  const { deps } = visit;
  const id = queryText(visit, 'login_request');
  if (!isReturnSecret(deps, id, queryText(visit, 'secret'))) throw new LostJourneyError();
  const request = await findHandOff(deps, id);
  if (!request) return sendOutsideProblem(visit, 'expired');
  const { answer } = request;
  if (!answer) throw new LostJourneyError();
  const problem = await spendLoginRequest(deps, request, (browser) => isOwnFormToken(deps, visit.request, browser));
  return withEntryOfRequest(visit, request, async (entry) =>
    problem ? sendOutsideProblem(visit, problem, entry) : goOn(visit, entry, request, answer),
  );
}

async function goOn(
  visit: Visit,
  entry: Entry,
  request: HandOff,
  answer: NonNullable<HandOff['answer']>,
): Promise<FastifyReply> {
  const { authorization } = entry;
  if (answer === 'rejected') {
    if (!authorization || isSilent(entry)) return sendOutsideProblem(visit, 'rejected', entry);
    // The site may have refused without showing anything, which must not lead to an app that anyone could register.
    return sendStep(
      visit,
      authorization,
      deny(visit.deps, authorization),
      authorization.client.application.selfRegistered ? undefined : 'byUser',
    );
  }
  const user = await acceptedUser(visit.deps, answer);
  if (!user) return sendOutsideProblem(visit, 'changed', entry);
  const { remembered, signedInAt, amr } = answer;
  return enterFromOutside(visit, entry, request, user, { method: 'handOff', remembered, signedInAt, amr });
}
