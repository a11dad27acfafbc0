import type { FastifyReply } from 'fastify';
import { hasAuthenticator } from '../../accounts/factors/authenticator.js';
import type { NewSession } from '../../accounts/sign-in/sessions.js';
import { kindOf } from '../../apps/client-kinds.js';
import type { AuthorizationRequest } from '../../oauth/authorize/request.js';
import { stepAfterSignIn } from '../../oauth/authorize/steps.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { User } from '../../store/accounts/users.js';
import type { SignInMethod } from '../../store/tables.js';
import type { Catalogue } from '../../text/catalogue.js';
import type { HttpDeps } from '../requests/deps.js';
import { signBrowserIn } from '../web/browser-session.js';
import { type AuthorizeJourney, type Journey, journeyOf, type PageJourney, pathWith } from '../web/journey.js';
import { redirectToPage } from '../web/send.js';
import type { Visit } from '../web/visit.js';
import { approvalFor, consentPath, sendStep, withAuthorization } from './authorization-flow.js';
import { secondFactorPath } from './half-signed-in.js';
import type { EntryLinks } from './views/entry.js';

/** What the sign-in, sign-up and reset pages share: where the person is headed. */
export type Entry =
  | { journey: AuthorizeJourney; authorization: AuthorizationRequest }
  | { journey: PageJourney; authorization?: undefined };

/** What a mailed link has just done. It is reported on a page of its own before the journey goes on. */
export type Outcome = keyof Catalogue['links']['outcomes'];

export function withEntry(visit: Visit, work: (entry: Entry) => Promise<FastifyReply>): Promise<FastifyReply> {
  return withEntryOf(visit, journeyOf(visit), work);
}

export function withEntryOf(
  visit: Visit,
  journey: Journey,
  work: (entry: Entry) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  if ('page' in journey) return work({ journey });
  const { authorize, switching } = journey;
  return withAuthorization(visit, authorize, (authorization) =>
    work({ journey: { authorize, switching }, authorization }),
  );
}

export function entryLinks(deps: HttpDeps, { journey, authorization }: Entry): EntryLinks {
  const section = 'page' in journey ? (journey.again ? 'again' : /\w+/.exec(journey.page)?.[0]) : undefined;
  const signed = pathWith(deps, '', journey);
  return {
    application: authorization?.client.application,
    section,
    signIn: `/ap/signin${signed}`,
    signUp: deps.accountPolicy.signUpOpen && section !== 'again' ? `/ap/register${signed}` : undefined,
    forgot: `/ap/forgot${signed}`,
    passkey: `/ap/passkey${signed}`,
    pick: `/ap/pick${signed}`,
    cancel: `/ap/cancel${signed}`,
  };
}

export function startsRemembered({ authorization }: Entry): boolean {
  return authorization !== undefined && kindOf(authorization.client.settings).startsRemembered;
}

export interface EntryWay extends Pick<NewSession, 'remembered' | 'credential' | 'amr' | 'signedInAt' | 'providerRef'> {
  /** A password, unless set. */
  method?: SignInMethod;
  /** Whether they have given a code from their authenticator app as well. */
  hasCode?: true;
  outcome?: Outcome;
}

/**
 * Signs the browser in as a user who has just proved who they are, and moves the journey on.
 * It is the only way to a session, so no path can skip the second factor.
 */
export async function enter(visit: Visit, journey: Journey, user: User, how: EntryWay): Promise<FastifyReply> {
  const { method = 'password', hasCode, outcome, ...session } = how;
  if (!hasCode && method !== 'passkey' && (await hasAuthenticator(visit.deps, user)))
    return redirectToPage(visit, secondFactorPath(visit, journey, user, how));
  const started = await signBrowserIn(visit, user, { method, ...session });
  if (outcome)
    return reportOutcome(
      visit,
      'page' in journey ? journey : { ...journey, approval: approvalFor(started, []) },
      outcome,
    );
  return 'page' in journey ? redirectToPage(visit, journey.page) : goOnToApp(visit, journey, started);
}

/** The same way in, once a code has been given too. */
export function withCode(how: EntryWay): EntryWay {
  if ((how.method ?? 'password') === 'password') return { ...how, method: 'passwordAndCode', hasCode: true };
  const others = (how.amr ?? []).filter((value) => value !== 'otp' && value !== 'mfa');
  return { ...how, amr: [...others, 'otp', 'mfa'], hasCode: true };
}

export function reportOutcome(visit: Visit, journey: Journey, outcome: Outcome): FastifyReply {
  return redirectToPage(visit, `${pathWith(visit.deps, '/ap/done', journey)}&outcome=${outcome}`);
}

function goOnToApp(visit: Visit, { authorize }: AuthorizeJourney, session: Session): Promise<FastifyReply> {
  return withAuthorization(visit, authorize, async (authorization) => {
    const step = await stepAfterSignIn(visit.deps, authorization, session);
    if (step.next === 'answer') return sendStep(visit, authorization, step);
    // A redirect, so that reloading the consent page does not send the password again.
    return redirectToPage(visit, consentPath(visit.deps, authorization, session, []));
  });
}

/** A way back to the app's own site, for a login that cannot finish in this browser. */
export function siteOfApp({ journey, authorization }: Entry): PageJourney['app'] {
  if (!authorization) return journey.app;
  const { redirectUri, client } = authorization;
  return /^https?:/i.test(redirectUri)
    ? { name: client.application.name, url: new URL(redirectUri).origin }
    : undefined;
}
