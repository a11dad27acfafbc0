import type { FastifyReply } from 'fastify';
import type { AuthorizationRequest } from '../../oauth/authorize/request.js';
import { stepAfterSignIn } from '../../oauth/authorize/steps.js';
import type { User } from '../../store/users.js';
import type { HttpDeps } from '../deps.js';
import { consentPath, sendStep, withAuthorization } from './authorization-flow.js';
import { signBrowserIn } from './browser-session.js';
import { type Journey, journeyOf, pathWith } from './journey.js';
import { redirectToPage } from './send.js';
import type { EntryLinks } from './views/entry.js';
import type { Visit } from './visit.js';

/** What the sign-in and sign-up pages share: where the person is headed. */
export interface Entry {
  journey: Journey;
  authorization: AuthorizationRequest;
}

export function withEntry(visit: Visit, work: (entry: Entry) => Promise<FastifyReply>): Promise<FastifyReply> {
  const { authorize } = journeyOf(visit);
  return withAuthorization(visit, authorize, (authorization) => work({ journey: { authorize }, authorization }));
}

export function entryLinks(deps: HttpDeps, { journey, authorization }: Entry): EntryLinks {
  return {
    application: authorization.client.application,
    signIn: pathWith(deps, '/ap/signin', journey),
    signUp: pathWith(deps, '/ap/register', journey),
    cancel: pathWith(deps, '/ap/cancel', journey),
  };
}

/** On a phone the box starts ticked, which is what gives its other apps single sign-on. */
export function startsRemembered({ authorization }: Entry): boolean {
  return authorization.client.settings.type !== 'web';
}

/** Signs the browser in as a user who has just proved who they are, and moves the journey on. */
export async function enter(
  visit: Visit,
  { authorization }: Entry,
  user: User,
  remembered: boolean,
): Promise<FastifyReply> {
  const session = await signBrowserIn(visit, user, remembered);
  const step = await stepAfterSignIn(visit.deps, authorization, session);
  if (step.next === 'answer') return sendStep(visit, authorization, step);
  // A redirect, so that reloading the consent page does not send the password again.
  return redirectToPage(visit, consentPath(visit.deps, authorization, session, []));
}
