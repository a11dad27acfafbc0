import type { FastifyReply } from 'fastify';
import { checkCredentials } from '../../accounts/sign-in.js';
import type { Params } from '../../oauth/params.js';
import { text } from '../ui/text/index.js';
import { readCookie } from './cookies.js';
import { type Entry, enter, entryLinks, startsRemembered, withEntry } from './entry.js';
import { sendPage, sendSlowedPage } from './send.js';
import { SignInPage } from './views/sign-in.js';
import type { PageRouter, Visit } from './visit.js';

export function addSignInRoutes(pages: PageRouter): void {
  pages.get('/ap/signin', (visit) => withEntry(visit, async (entry) => sendSignInPage(visit, entry)));
  pages.post('/ap/signin', (visit, form) => withEntry(visit, (entry) => signIn(visit, entry, form)));
}

export function sendSignInPage(visit: Visit, entry: Entry): FastifyReply {
  return sendPage(
    visit,
    <SignInPage links={entryLinks(visit.deps, entry)} email="" remember={startsRemembered(entry)} />,
  );
}

async function signIn(visit: Visit, entry: Entry, form: Params): Promise<FastifyReply> {
  const { deps, request } = visit;
  const email = form.text('email').trim();
  const password = form.text('password');
  const remember = form.text('remember') !== '';
  const typed = { links: entryLinks(deps, entry), email, remember };
  if (!email || !password) return sendPage(visit, <SignInPage {...typed} problem={text.signIn.incomplete} />, 400);

  const browserMark = readCookie(deps.site, request, 'browser');
  const result = await checkCredentials(deps, { email, password, address: request.ip, browserMark });
  if (result.outcome === 'signedIn') return enter(visit, entry, result.user, remember);
  request.failure = result.outcome;
  if (result.outcome === 'slowed') {
    return sendSlowedPage(visit, <SignInPage {...typed} problem={text.common.slowed(result.wait)} />, result.wait);
  }
  return sendPage(visit, <SignInPage {...typed} problem={text.signIn[result.outcome]} />, 400);
}
