import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { confirmAddress } from '../../accounts/addresses.js';
import { hasAuthenticator } from '../../accounts/authenticator.js';
import { findLink, type LinkPurpose, type MailedLink } from '../../accounts/links.js';
import { askForReset, resetPassword } from '../../accounts/passwords.js';
import { checkEmail } from '../../accounts/profile-fields.js';
import { checkPassword } from '../../accounts/sign-in.js';
import { finishSignUp } from '../../accounts/sign-up.js';
import type { Params } from '../../oauth/params.js';
import type { User } from '../../store/users.js';
import { text } from '../ui/text/index.js';
import { currentSession } from './browser-session.js';
import { isOwnFormToken } from './csrf.js';
import { type Entry, enter, entryLinks, type Outcome, reportOutcome, siteOfApp, withEntry } from './entry.js';
import { type Journey, journeyOf, pathWith } from './journey.js';
import { passwordAttempt, sendRefusal } from './password-form.js';
import { sendPage, sendSlowedPage } from './send.js';
import { signUpIsOpen } from './sign-up.js';
import { ProblemPage } from './views/errors.js';
import {
  CheckMailPage,
  ConfirmAddressPage,
  DeadLinkPage,
  ForgotPage,
  OutcomePage,
  ResetPage,
  type ResetProblems,
} from './views/mailed-links.js';
import { type Guard, type PageRouter, pageToReturnTo, queryText, type Visit } from './visit.js';

interface LinkVisit<Purpose extends LinkPurpose> extends Visit {
  link: MailedLink<Purpose>;
  journey: Journey;
}

type OwnedLinkVisit<Purpose extends LinkPurpose> = LinkVisit<Purpose> & { owner: User };

/** Each link's address shows a form, and only posting that form spends the link. */
export function addMailedLinkRoutes(pages: PageRouter): void {
  pages.get('/ap/forgot', (visit) =>
    withEntry(visit, async (entry) => sendPage(visit, <ForgotPage links={entryLinks(visit.deps, entry)} />)),
  );
  pages.post('/ap/forgot', (visit, form) => withEntry(visit, (entry) => forgot(visit, entry, form)));
  pages.get('/ap/done', (visit) => withEntry(visit, async (entry) => showOutcome(visit, entry)));

  const reset = pages.guarded(withLink('reset')).guarded(withOwner<'reset'>);
  reset.get('/ap/reset', async (visit) => sendPage(visit, (await resetPageFor(visit, false))({})));
  reset.post('/ap/reset', finishReset);

  const address = pages.guarded(withLink('address')).guarded(withOwner<'address'>);
  address.get('/ap/verify', async (visit) =>
    sendPage(visit, confirmPage(visit, visit.link.email, await isOwnersBrowser(visit))),
  );
  address.post('/ap/verify', verifyAddress);

  const signUp = pages.guarded(signUpIsOpen).guarded(withLink('signUp'));
  signUp.get('/ap/welcome', async (visit) =>
    sendPage(visit, confirmPage(visit, visit.link.details.email, isSameBrowser(visit))),
  );
  signUp.post('/ap/welcome', welcome);
}

/** Mail programs tend to take the full stop or bracket after a link for part of it. */
export function linkTokenOf(visit: Visit): string {
  return queryText(visit, 'token').replace(/\W/g, '');
}

export function sendDeadLink(visit: Visit): FastifyReply {
  return sendPage(visit, <DeadLinkPage />, 400);
}

function withLink<Purpose extends LinkPurpose>(purpose: Purpose): Guard<Visit, LinkVisit<Purpose>> {
  return async (visit, next) => {
    const link = await findLink(visit.deps, purpose, linkTokenOf(visit));
    return link ? next({ ...visit, link, journey: link.errand as Journey }) : sendDeadLink(visit);
  };
}

async function withOwner<Purpose extends 'reset' | 'address'>(
  visit: LinkVisit<Purpose>,
  next: (visit: OwnedLinkVisit<Purpose>) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const owner = await visit.deps.store.users.find(visit.link.userId);
  return owner && !owner.disabled ? next({ ...visit, owner }) : sendDeadLink(visit);
}

async function forgot(visit: Visit, entry: Entry, form: Params): Promise<FastifyReply> {
  const page = { links: entryLinks(visit.deps, entry), email: form.text('email') };
  const email = checkEmail(page.email);
  if (email.problem)
    return sendPage(visit, <ForgotPage {...page} problem={text.fields.problems[email.problem]} />, 400);
  const wait = await askForReset(visit.deps, email.value, entry.journey, visit.request.ip);
  if (wait > 0) return sendSlowedPage(visit, <ForgotPage {...page} problem={text.links.enoughMail(wait)} />, wait);
  return sendPage(visit, <CheckMailPage links={page.links} lead={text.links.resetSent(email.value)} />);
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
  const { deps, owner, link } = visit;
  const removeApps = form.text('remove_apps') !== '';
  const page = await resetPageFor(visit, removeApps);
  const result = await resetPassword(deps, owner, link, {
    password: form.text('password'),
    code: form.text('code'),
    removeApps,
  });
  switch (result.outcome) {
    case 'spent':
      return sendDeadLink(visit);
    case 'refused':
      return sendPage(visit, page({ password: text.fields.passwordProblems(deps.accountPolicy)[result.problem] }), 400);
    case 'wrongCode':
      return sendRefusal(visit, result.refusal, (code) => page({ code }), text.factors.wrongCode);
    case 'reset':
      return enter(visit, visit.journey, result.user, {
        remembered: false,
        method: result.method,
        outcome: result.removedApps > 0 ? 'resetAndRemoved' : 'reset',
      });
  }
}

function confirmPage(
  visit: LinkVisit<'address'> | LinkVisit<'signUp'>,
  email: string,
  isKnown: boolean,
  problem?: string,
): VNode {
  // An account that does not exist yet has no password to reset, so the way out is to sign up again.
  const forgot = pathWith(visit.deps, 'details' in visit.link ? '/ap/register' : '/ap/forgot', visit.journey);
  return (
    <ConfirmAddressPage
      forgot={forgot}
      action={pageToReturnTo(visit)}
      email={email}
      needsPassword={!isKnown}
      problem={problem}
    />
  );
}

async function isOwnersBrowser(visit: OwnedLinkVisit<'address'>): Promise<boolean> {
  return (await currentSession(visit))?.user.id === visit.owner.id;
}

function isSameBrowser({ deps, request, link }: LinkVisit<'signUp'>): boolean {
  return isOwnFormToken(deps, request, link.browser);
}

/** The mail shows who has the address, and the password that it is the same person who has the account. */
async function verifyAddress(visit: OwnedLinkVisit<'address'>, form: Params): Promise<FastifyReply> {
  const { deps, owner, link, journey } = visit;
  const isKnown = await isOwnersBrowser(visit);
  const refusal = !isKnown && (await checkPassword(deps, owner, passwordAttempt(visit, form.text('password'))));
  if (refusal) return sendRefusal(visit, refusal, (problem) => confirmPage(visit, link.email, false, problem));
  const user = await confirmAddress(deps, owner, link);
  if (user === 'spent') return sendDeadLink(visit);
  if (user === 'taken') return sendPage(visit, <ProblemPage {...text.problems.addressTaken} />, 400);
  return isKnown
    ? reportOutcome(visit, journey, 'verified')
    : enter(visit, journey, user, { remembered: false, outcome: 'verified' });
}

async function welcome(visit: LinkVisit<'signUp'>, form: Params): Promise<FastifyReply> {
  const { deps, link } = visit;
  const isKnown = isSameBrowser(visit);
  const refusal = !isKnown && (await checkPassword(deps, link.details, passwordAttempt(visit, form.text('password'))));
  if (refusal) return sendRefusal(visit, refusal, (problem) => confirmPage(visit, link.details.email, false, problem));
  const user = await finishSignUp(deps, link);
  if (!user) return sendDeadLink(visit);
  return enter(visit, visit.journey, user, {
    remembered: isKnown && link.remembered,
    outcome: isKnown ? undefined : 'created',
  });
}

async function showOutcome(visit: Visit, entry: Entry): Promise<FastifyReply> {
  const outcome = queryText(visit, 'outcome');
  if (!Object.hasOwn(text.links.outcomes, outcome)) return sendDeadLink(visit);
  // Whoever had the old password may have added one, and a reset does not remove it.
  const session = outcome.startsWith('reset') ? await currentSession(visit) : undefined;
  const passkeys = session ? await visit.deps.store.passkeys.allOf(session.user.id) : [];
  const next = entry.authorization ? pathWith(visit.deps, '/ap/consent', journeyOf(visit)) : entry.journey.page;
  return sendPage(
    visit,
    <OutcomePage
      outcome={outcome as Outcome}
      next={next}
      passkeys={passkeys}
      appName={entry.authorization?.client.application.name}
      site={siteOfApp(entry)}
    />,
  );
}
