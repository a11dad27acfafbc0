import type { FastifyReply } from 'fastify';
import { isRecent } from '../../accounts/sign-in/sessions.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { User } from '../../store/accounts/users.js';
import type { Catalogue } from '../../text/catalogue.js';
import { reachesAdmin } from '../requests/deps.js';
import type { Shell } from '../ui/shell.js';
import { currentSession, keepBrowserKnown } from './browser-session.js';
import type { PageJourney } from './journey.js';
import { redirectToPage } from './send.js';
import { type Guard, pageToReturnTo, queryText, type Visit } from './visit.js';

/** Answers with the way to sign in. With `session`, it asks someone who is signed in to show again that it is them. */
export type ShowSignIn = (visit: Visit, entry: { journey: PageJourney }, session?: Session) => Promise<FastifyReply>;

export interface UserVisit extends Visit {
  session: Session;
  user: User;
  showSignIn: ShowSignIn;
}

export type Done = keyof Catalogue['done'] | keyof Catalogue['consoleDone'];

export function signedIn(showSignIn: ShowSignIn): Guard<Visit, UserVisit> {
  return async (visit, next) => {
    const session = await currentSession(visit);
    if (!session) return askToSignIn(visit, showSignIn);
    keepBrowserKnown(visit, session.user);
    // With this visit, so that the sign-in page is in the user's language before an English page too.
    return next({ ...visit, session, user: session.user, showSignIn: (_later, ...rest) => showSignIn(visit, ...rest) });
  };
}

/** For what only the user themselves should see or do, and not whoever finds their browser open. */
export async function recentlySignedIn<V extends UserVisit>(
  visit: V,
  next: (visit: V) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  return isRecent(visit.deps, visit.session) ? next(visit) : askToSignIn(visit, visit.showSignIn, visit.session);
}

async function askToSignIn(visit: Visit, showSignIn: ShowSignIn, session?: Session): Promise<FastifyReply> {
  const page = pageToReturnTo(visit);
  if (visit.request.method === 'POST')
    return redirectToPage(visit, `${page}${page.includes('?') ? '&' : '?'}dropped=1`);
  return showSignIn(visit, { journey: { page, again: session !== undefined } }, session);
}

export function shellOf(visit: UserVisit): Shell {
  const done = queryText(visit, 'done');
  const reports = { ...visit.text.done, ...(!visit.wishes && visit.text.consoleDone) };
  return {
    user: visit.user,
    hasAdmin: visit.user.adminRole !== null && reachesAdmin(visit.deps, visit.request.raw),
    wasDropped: queryText(visit, 'dropped') !== '' && visit.request.method === 'GET',
    done: Object.hasOwn(reports, done) ? reports[done as Done] : undefined,
  };
}

/** Goes to a page that says what was just done. */
export function finish(visit: Visit, path: string, done: Done): FastifyReply {
  return redirectToPage(visit, `${path}?done=${done}`);
}
