import type { FastifyReply } from 'fastify';
import { encodedStateIn } from '../../oauth/authorize/state.js';
import { isAboutSession, type LogoutRequest, readLogoutRequest } from '../../oauth/openid/logout.js';
import { queryParams, rawQuery } from '../requests/params.js';
import { currentSession, signBrowserOut } from '../web/browser-session.js';
import { redirect, redirectToPage, sendPage } from '../web/send.js';
import type { PageRouter, Visit } from '../web/visit.js';
import { LogoutPage, SignedOutPage } from './views/logout.js';

/** Ends the browser's sign-in here. It ends no token, so it logs the user out of no other site. */
export function addLogoutRoutes(pages: PageRouter): void {
  pages.get('/ap/logout', begin);
  pages.acceptPost('/ap/logout');
  pages.post('/ap/logout/confirm', async (visit, form) => {
    const logout = await logoutOf(visit);
    // Not to the app, which would take that for a finished logout.
    if (form.text('decision') !== 'allow') return redirectToPage(visit, '/');
    await signBrowserOut(visit);
    return leave(visit, logout, true);
  });
}

function logoutOf({ deps, request }: Visit): Promise<LogoutRequest> {
  return readLogoutRequest(deps, queryParams(request), encodedStateIn(rawQuery(request)));
}

async function begin(visit: Visit): Promise<FastifyReply> {
  const logout = await logoutOf(visit);
  const session = await currentSession(visit);
  if (session && !isAboutSession(visit.deps, logout, session)) {
    return sendPage(visit, <LogoutPage action={`/ap/logout/confirm?${rawQuery(visit.request)}`} user={session.user} />);
  }
  await signBrowserOut(visit);
  // Where anyone can register a URL, a mere link to us must not lead there by itself.
  return leave(visit, logout, session !== undefined || !visit.deps.consoleOpenToAnyone);
}

function leave(visit: Visit, { client, returnUrl }: LogoutRequest, mayRedirect: boolean): FastifyReply {
  if (returnUrl && mayRedirect) return redirect(visit, returnUrl);
  return sendPage(
    visit,
    <SignedOutPage back={client && returnUrl ? { name: client.application.name, url: returnUrl } : undefined} />,
  );
}
