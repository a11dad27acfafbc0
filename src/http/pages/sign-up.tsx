import type { FastifyReply } from 'fastify';
import { signUp } from '../../accounts/sign-up.js';
import type { Params } from '../../oauth/params.js';
import { text } from '../ui/text/index.js';
import { type Entry, enter, entryLinks, startsRemembered, withEntry } from './entry.js';
import { sendPage, sendSlowedPage } from './send.js';
import { SignUpPage } from './views/sign-up.js';
import type { PageRouter, Visit } from './visit.js';

export function addSignUpRoutes(pages: PageRouter): void {
  pages.get('/ap/register', (visit) => withEntry(visit, (entry) => show(visit, entry)));
  pages.post('/ap/register', (visit, form) => withEntry(visit, (entry) => createAccount(visit, entry, form)));
}

async function show(visit: Visit, entry: Entry): Promise<FastifyReply> {
  const { deps } = visit;
  const typed = { name: '', email: '', postalCode: '', remember: startsRemembered(entry) };
  return sendPage(visit, <SignUpPage links={entryLinks(deps, entry)} policy={deps.accountPolicy} typed={typed} />);
}

async function createAccount(visit: Visit, entry: Entry, form: Params): Promise<FastifyReply> {
  const { deps, request } = visit;
  const typed = {
    name: form.text('name'),
    email: form.text('email'),
    postalCode: form.text('postal_code'),
    remember: form.text('remember') !== '',
  };
  const result = await signUp(deps, { ...typed, password: form.text('password') }, request.ip);
  if (result.outcome === 'created') return enter(visit, entry, result.user, typed.remember);

  const page = { links: entryLinks(deps, entry), policy: deps.accountPolicy, typed };
  if (result.outcome === 'refused') return sendPage(visit, <SignUpPage {...page} problems={result.problems} />, 400);
  return sendSlowedPage(visit, <SignUpPage {...page} problem={text.common.slowed(result.wait)} />, result.wait);
}
