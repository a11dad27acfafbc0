import { saveLanguage } from '../../accounts/profile.js';
import { BROWSER_MARK_LIFE, knownBrowserId, markBrowser } from '../../accounts/sign-in/known-browser.js';
import { noteOfSignIn } from '../../accounts/sign-in/lapsed.js';
import {
  type BrowserSignIn,
  endSession,
  findSession,
  type NewSession,
  REMEMBERED_SESSION_LIFE,
  startSession,
} from '../../accounts/sign-in/sessions.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { User } from '../../store/accounts/users.js';
import { clearCookie, readCookie, writeCookie } from './cookies.js';
import { hear } from './language.js';
import type { Visit } from './visit.js';

export async function currentSession(visit: Visit): Promise<Session | undefined> {
  const { deps, request } = visit;
  const session = await findSession(deps, readCookie(deps.site, request, 'session'));
  if (session?.user.language) hear(visit, 'saved', [session.user.language]);
  return session;
}

export function signInOf({ deps: { site }, request }: Visit): BrowserSignIn {
  return { id: readCookie(site, request, 'session'), note: readCookie(site, request, 'last') };
}

export async function signBrowserIn(
  visit: Visit,
  user: User,
  how: Omit<NewSession, 'userAgent' | 'address' | 'replacing'>,
): Promise<Session> {
  const { deps, request, reply } = visit;
  const { site } = deps;
  const { id, session } = await startSession(deps, user, {
    userAgent: request.headers['user-agent'] ?? '',
    address: request.ip,
    replacing: signInOf(visit),
    ...how,
  });
  writeCookie(site, reply, 'session', id, how.remembered ? REMEMBERED_SESSION_LIFE : undefined);
  writeCookie(site, reply, 'last', noteOfSignIn(deps, session), BROWSER_MARK_LIFE);
  writeBrowserMark(visit, user);
  if (visit.wishes?.chosen && !user.language) await saveLanguage(deps, user, visit.wishes.chosen);
  hear(visit, 'saved', [user.language]);
  return session;
}

export function browserMarkOf({ deps, request }: Visit): string | undefined {
  return readCookie(deps.site, request, 'browser');
}

function writeBrowserMark(visit: Visit, user: User): void {
  const { deps, reply } = visit;
  writeCookie(deps.site, reply, 'browser', markBrowser(deps, browserMarkOf(visit), user), BROWSER_MARK_LIFE);
}

/** A browser that stays signed in when the account's other access ends, as the one that changes the password does. */
export function keepBrowserKnown(visit: Visit, user: User): void {
  if (!knownBrowserId(visit.deps, browserMarkOf(visit), user)) writeBrowserMark(visit, user);
}

export async function signBrowserOut(visit: Visit): Promise<void> {
  await endSession(visit.deps, signInOf(visit));
  for (const name of ['session', 'last'] as const) clearCookie(visit.deps.site, visit.reply, name);
}
