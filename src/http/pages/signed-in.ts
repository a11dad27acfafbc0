import type { FastifyReply } from 'fastify';
import { isRecent } from '../../accounts/sessions.js';
import type { Session } from '../../store/sessions.js';
import type { User } from '../../store/users.js';
import type { Shell } from '../ui/shell.js';
import type { Catalogue } from '../ui/text/catalogue.js';
import { currentSession, keepBrowserKnown } from './browser-session.js';
import { redirectToPage } from './send.js';
import { sendSignInPage } from './sign-in.js';
import { pageToReturnTo, queryText, type Visit } from './visit.js';

export interface UserVisit extends Visit {
  session: Session;
  user: User;
}

export type Done = keyof Catalogue['done'];

export async function signedIn(visit: Visit, next: (visit: UserVisit) => Promise<FastifyReply>): Promise<FastifyReply> {
  const session = await currentSession(visit);
  if (!session) return askToSignIn(visit);
  keepBrowserKnown(visit, session.user);
  return next({ ...visit, session, user: session.user });
}

/** For what only the user themselves should see or do, and not whoever finds their browser open. */
export async function recentlySignedIn<V extends UserVisit>(
  visit: V,
  next: (visit: V) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  return isRecent(visit.deps, visit.session) ? next(visit) : askToSignIn(visit, visit.session);
}

function askToSignIn(visit: Visit, session?: Session): FastifyReply {
  const page = pageToReturnTo(visit);
  if (visit.request.method === 'POST')
    return redirectToPage(visit, `${page}${page.includes('?') ? '&' : '?'}dropped=1`);
  return sendSignInPage(visit, { journey: { page, again: session !== undefined } }, session);
}

export function shellOf(visit: UserVisit): Shell {
  const done = queryText(visit, 'done');
  return {
    user: visit.user,
    wasDropped: queryText(visit, 'dropped') !== '' && visit.request.method === 'GET',
    done: Object.hasOwn(visit.text.done, done) ? visit.text.done[done as Done] : undefined,
  };
}

/** Goes to a page that says what was just done. */
export function finish(visit: Visit, path: string, done: Done): FastifyReply {
  return redirectToPage(visit, `${path}?done=${done}`);
}
