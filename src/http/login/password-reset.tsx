import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { hasAuthenticator } from '../../accounts/factors/authenticator.js';
import { askForReset, resetPassword } from '../../accounts/passwords/changing.js';
import type { Params } from '../../oauth/params.js';
import { checkEmail } from '../../platform/email-address.js';
import { sayWait } from '../../text/catalogue.js';
import { fieldProblemsOf, passwordProblemsOf } from '../ui/field-problems.js';
import { type OwnedLinkVisit, sendDeadLink, withLink, withOwner } from '../web/mailed-links.js';
import { guesserOf, sendRefusal } from '../web/password-form.js';
import { sendPage, sendSlowedPage } from '../web/send.js';
import { type PageRouter, pageToReturnTo, type Visit } from '../web/visit.js';
import { type Entry, type EntryWay, enter, entryLinks, withCode, withEntry } from './entry.js';
import { CheckMailPage, ForgotPage, ResetPage, type ResetProblems } from './views/mailed-links.js';

export function addPasswordResetRoutes(pages: PageRouter): void {
  pages.get('/ap/forgot', (visit) =>
    withEntry(visit, async (entry) => sendPage(visit, <ForgotPage links={entryLinks(visit.deps, entry)} />)),
  );
  pages.post('/ap/forgot', (visit, form) => withEntry(visit, (entry) => forgot(visit, entry, form)));
  const reset = pages.guarded(withLink('reset')).guarded(withOwner<'reset'>);
  reset.get('/ap/reset', async (visit) => sendPage(visit, (await resetPageFor(visit, false))({})));
  reset.post('/ap/reset', finishReset);
}

async function forgot(visit: Visit, entry: Entry, form: Params): Promise<FastifyReply> {
  const page = { links: entryLinks(visit.deps, entry), email: form.text('email') };
  const email = checkEmail(page.email);
  if (email.problem)
    return sendPage(visit, <ForgotPage {...page} problem={fieldProblemsOf(visit.text)[email.problem]} />, 400);
  const wait = await askForReset(visit.deps, page.email, entry.journey, visit.request.ip);
  if (wait > 0)
    return sendSlowedPage(visit, <ForgotPage {...page} problem={sayWait(visit.text.links.enoughMail, wait)} />, wait);
  return sendPage(
    visit,
    <CheckMailPage links={page.links} lead={visit.text.links.resetSent({ email: email.value })} />,
  );
}

async function resetPageFor(
  visit: OwnedLinkVisit<'reset'>,
  removeApps: boolean,
): Promise<(problems: ResetProblems) => VNode> {
  const { deps, owner } = visit;
  const page = {
    action: pageToReturnTo(visit),
    user: owner,
    policy: deps.accountPolicy,
    needsCode: await hasAuthenticator(deps, owner),
    removeApps,
  };
  return (problems) => <ResetPage {...page} problems={problems} />;
}

async function finishReset(visit: OwnedLinkVisit<'reset'>, form: Params): Promise<FastifyReply> {
  const { deps, owner, link, text } = visit;
  const removeApps = form.text('remove_apps') !== '';
  const page = await resetPageFor(visit, removeApps);
  const result = await resetPassword(
    deps,
    owner,
    link,
    {
      password: form.text('password'),
      code: form.text('code'),
      removeApps,
    },
    guesserOf(visit),
  );
  switch (result.outcome) {
    case 'spent':
      return sendDeadLink(visit);
    case 'refused':
      return sendPage(visit, page({ password: passwordProblemsOf(text, deps.accountPolicy)[result.problem] }), 400);
    case 'wrongCode':
      return sendRefusal(visit, result.refusal, (code) => page({ code }), text.factors.wrongCode);
    case 'reset': {
      const how: EntryWay = { remembered: false, outcome: result.removedApps > 0 ? 'resetAndRemoved' : 'reset' };
      return enter(visit, visit.journey, result.user, result.hadCode ? withCode(how) : how);
    }
  }
}
