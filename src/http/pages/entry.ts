import type { FastifyReply } from 'fastify';
import type { AuthorizationRequest } from '../../oauth/authorize/request.js';
import { stepAfterSignIn } from '../../oauth/authorize/steps.js';
import type { User } from '../../store/users.js';
import type { HttpDeps } from '../deps.js';
import { consentPath, sendStep, withAuthorization } from './authorization-flow.js';
import { signBrowserIn } from './browser-session.js';
import { type AuthorizeJourney, journeyOf, type PageJourney, pathWith } from './journey.js';
import { redirectToPage } from './send.js';
import type { EntryLinks } from './views/entry.js';
import type { Visit } from './visit.js';

/** What the sign-in and sign-up pages share: where the person is headed. */
export type Entry =
  | { journey: AuthorizeJourney; authorization: AuthorizationRequest }
  | { journey: PageJourney; authorization?: undefined };

export function withEntry(visit: Visit, work: (entry: Entry) => Promise<FastifyReply>): Promise<FastifyReply> {
  const journey = journeyOf(visit);
  if ('page' in journey) return work({ journey });
  const { authorize } = journey;
  return withAuthorization(visit, authorize, (authorization) => work({ journey: { authorize }, authorization }));
}

export function entryLinks(deps: HttpDeps, { journey, authorization }: Entry): EntryLinks {
  return {
    application: authorization?.client.application,
    section: 'page' in journey ? /\w+/.exec(journey.page)?.[0] : undefined,
    signIn: pathWith(deps, '/ap/signin', journey),
    signUp: pathWith(deps, '/ap/register', journey),
    cancel: pathWith(deps, '/ap/cancel', journey),
  };
}

/** On a phone the box starts ticked, which is what gives its other apps single sign-on. */
export function startsRemembered({ authorization }: Entry): boolean {
  return authorization !== undefined && authorization.client.settings.type !== 'web';
}

/** Signs the browser in as a user who has just proved who they are, and moves the journey on. */
export async function enter(visit: Visit, entry: Entry, user: User, remembered: boolean): Promise<FastifyReply> {
  const session = await signBrowserIn(visit, user, remembered);
  if (!entry.authorization) return redirectToPage(visit, entry.journey.page);
  const step = await stepAfterSignIn(visit.deps, entry.authorization, session);
  if (step.next === 'answer') return sendStep(visit, entry.authorization, step);
  // A redirect, so that reloading the consent page does not send the password again.
  return redirectToPage(visit, consentPath(visit.deps, entry.authorization, session, []));
}
