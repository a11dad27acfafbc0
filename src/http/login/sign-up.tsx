import type { FastifyReply } from 'fastify';
import { signUp } from '../../accounts/sign-up.js';
import type { Params } from '../../oauth/params.js';
import { sayWait } from '../../text/catalogue.js';
import { formToken } from '../web/csrf.js';
import { accountJourney } from '../web/journey.js';
import { sendPage, sendSlowedPage } from '../web/send.js';
import { ProblemPage } from '../web/views/problems.js';
import type { PageRouter, Visit } from '../web/visit.js';
import { type Entry, enter, entryLinks, siteOfApp, startsRemembered, withEntry } from './entry.js';
import { CheckMailPage } from './views/mailed-links.js';
import { SignUpPage } from './views/sign-up.js';

export function addSignUpRoutes(pages: PageRouter): void {
  const whileOpen = pages.guarded(signUpIsOpen);
  whileOpen.get('/ap/register', (visit) => withEntry(visit, (entry) => show(visit, entry)));
  whileOpen.post('/ap/register', (visit, form) => withEntry(visit, (entry) => createAccount(visit, entry, form)));
}

export async function signUpIsOpen(visit: Visit, next: (visit: Visit) => Promise<FastifyReply>): Promise<FastifyReply> {
  return visit.deps.accountPolicy.signUpOpen
    ? next(visit)
    : sendPage(visit, <ProblemPage {...visit.text.problems.signUpClosed} />, 403);
}

async function show(visit: Visit, entry: Entry): Promise<FastifyReply> {
  const { deps } = visit;
  const typed = { name: '', email: '', postalCode: '', remembered: startsRemembered(entry) };
  return sendPage(visit, <SignUpPage links={entryLinks(deps, entry)} policy={deps.accountPolicy} typed={typed} />);
}

async function createAccount(visit: Visit, entry: Entry, form: Params): Promise<FastifyReply> {
  const { deps, request, reply, text } = visit;
  const typed = {
    name: form.text('name'),
    email: form.text('email'),
    postalCode: form.text('postal_code'),
    remembered: form.text('remember') !== '',
  };
  const source = {
    address: request.ip,
    browser: formToken(deps, request, reply),
    errand: entry.journey,
    // By the time the link is opened there is only the app's site to go back to.
    afterwards: { ...accountJourney, app: siteOfApp(entry) },
  };
  const result = await signUp(
    deps,
    { ...typed, password: form.text('password'), acceptsTerms: deps.brand.links.terms !== undefined },
    source,
  );
  const page = { links: entryLinks(deps, entry), policy: deps.accountPolicy, typed };
  switch (result.outcome) {
    case 'created':
      return enter(visit, entry.journey, result.user, { remembered: typed.remembered });
    case 'mailed':
      return sendPage(
        visit,
        <CheckMailPage links={page.links} lead={text.links.signUpSent({ email: result.email })} />,
      );
    case 'refused':
      return sendPage(visit, <SignUpPage {...page} problems={result.problems} />, 400);
    case 'slowed':
      return sendSlowedPage(
        visit,
        <SignUpPage {...page} problem={sayWait(text.common.slowed, result.wait)} />,
        result.wait,
      );
  }
}
