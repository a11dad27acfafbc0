import type { FastifyReply } from 'fastify';
import { lapsedSignIn } from '../../accounts/sign-in/lapsed.js';
import { mayRedirectUnasked } from '../../apps/applications.js';
import { findClient } from '../../apps/clients.js';
import { encodedStateIn } from '../../oauth/authorize/state.js';
import { isAboutLapsed, isAboutSession, type LogoutRequest, readLogoutRequest } from '../../oauth/openid/logout.js';
import { queryParams, rawQuery, withParameter } from '../requests/params.js';
import { currentSession, signBrowserOut, signInOf } from '../web/browser-session.js';
import { LostJourneyError } from '../web/journey.js';
import { redirect, redirectToPage, sendPage } from '../web/send.js';
import { type PageRouter, queryText, type Visit } from '../web/visit.js';
import { LogoutPage, SignedOutPage } from './views/logout.js';

const KIND = 'after-logout';

/** Where the browser goes once the operator's site has signed it out too. */
interface WayBack {
  clientId: string;
  returnUrl: string;
  mayRedirect: boolean;
}

/** Ends the browser's sign-in here. It ends no token, so only apps that take back-channel logouts hear of it. */
export function addLogoutRoutes(pages: PageRouter): void {
  pages.get('/ap/logout', begin);
  pages.acceptPost('/ap/logout');
  pages.get('/ap/logout/done', comeBack);
  pages.post('/ap/signout', async (visit) => {
    await signBrowserOut(visit);
    return visit.deps.logoutUrl ? redirect(visit, visit.deps.logoutUrl) : redirectToPage(visit, '/');
  });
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
  const lapsed = session ? undefined : await lapsedSignIn(visit.deps, signInOf(visit).note);
  const mustAsk = session
    ? !isAboutSession(visit.deps, logout, session)
    : lapsed !== undefined && !isAboutLapsed(visit.deps, logout, lapsed);
  if (mustAsk) {
    return sendPage(
      visit,
      <LogoutPage action={`/ap/logout/confirm?${rawQuery(visit.request)}`} user={session?.user} />,
    );
  }
  await signBrowserOut(visit);
  const isTrusted = logout.client !== undefined && mayRedirectUnasked(visit.deps, logout.client.application);
  return leave(visit, logout, (session ?? lapsed) !== undefined || isTrusted);
}

function leave(visit: Visit, logout: LogoutRequest, mayRedirect: boolean): FastifyReply {
  const { logoutUrl, issuer, keys } = visit.deps;
  const { client, returnUrl } = logout;
  if (!logoutUrl) return returnToApp(visit, logout, mayRedirect);
  if (!client || !returnUrl) return redirect(visit, logoutUrl);
  // An address of ours, so that the site has just one start to check before it follows it.
  const wayBack: WayBack = { clientId: client.id, returnUrl, mayRedirect };
  return redirect(
    visit,
    withParameter(logoutUrl, 'return_to', `${issuer}/ap/logout/done?request=${keys.sign(KIND, wayBack)}`),
  );
}

async function comeBack(visit: Visit): Promise<FastifyReply> {
  const wayBack = visit.deps.keys.verify<WayBack>(KIND, queryText(visit, 'request'));
  if (!wayBack) throw new LostJourneyError();
  const client = await findClient(visit.deps, wayBack.clientId);
  const returnUrl = client?.application.suspended === false ? wayBack.returnUrl : undefined;
  return returnToApp(visit, { client, returnUrl }, wayBack.mayRedirect);
}

function returnToApp(
  visit: Visit,
  { client, returnUrl }: Omit<LogoutRequest, 'hint'>,
  mayRedirect: boolean,
): FastifyReply {
  if (returnUrl && mayRedirect) return redirect(visit, returnUrl);
  return sendPage(
    visit,
    <SignedOutPage back={client && returnUrl ? { name: client.application.name, url: returnUrl } : undefined} />,
  );
}
