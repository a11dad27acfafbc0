import { markBrowser } from '../../accounts/known-browser.js';
import { endSession, findSession, REMEMBERED_SESSION_LIFE, startSession } from '../../accounts/sessions.js';
import { DAY } from '../../platform/clock.js';
import type { Session } from '../../store/sessions.js';
import type { User } from '../../store/users.js';
import { clearCookie, readCookie, writeCookie } from './cookies.js';
import type { Visit } from './visit.js';

const BROWSER_MARK_LIFE = 365 * DAY;

export function currentSession({ deps, request }: Visit): Promise<Session | undefined> {
  return findSession(deps, readCookie(deps.site, request, 'session'));
}

export async function signBrowserIn(
  { deps, request, reply }: Visit,
  user: User,
  how: Pick<Session, 'remembered' | 'method' | 'passkeyId'>,
): Promise<Session> {
  const { site } = deps;
  const { id, session } = await startSession(deps, user, {
    ...how,
    userAgent: request.headers['user-agent'] ?? '',
    address: request.ip,
    replacing: readCookie(site, request, 'session'),
  });
  writeCookie(site, reply, 'session', id, how.remembered ? REMEMBERED_SESSION_LIFE : undefined);
  const mark = markBrowser(deps, readCookie(site, request, 'browser'), user.emailKey);
  writeCookie(site, reply, 'browser', mark, BROWSER_MARK_LIFE);
  return session;
}

export async function signBrowserOut({ deps, request, reply }: Visit): Promise<void> {
  await endSession(deps, readCookie(deps.site, request, 'session'));
  clearCookie(deps.site, reply, 'session');
}
