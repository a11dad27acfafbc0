import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { confirmAddress } from '../../accounts/addresses.js';
import { checkPassword } from '../../accounts/sign-in/credentials.js';
import { finishSignUp } from '../../accounts/sign-up.js';
import type { Params } from '../../oauth/params.js';
import { currentSession } from '../web/browser-session.js';
import { isOwnFormToken } from '../web/csrf.js';
import { pathWith } from '../web/journey.js';
import { type LinkVisit, type OwnedLinkVisit, sendDeadLink, withLink, withOwner } from '../web/mailed-links.js';
import { passwordAttempt, sendRefusal } from '../web/password-form.js';
import { sendPage } from '../web/send.js';
import { ProblemPage } from '../web/views/problems.js';
import { type PageRouter, pageToReturnTo } from '../web/visit.js';
import { enter, reportOutcome } from './entry.js';
import { signUpIsOpen } from './sign-up.js';
import { ConfirmAddressPage } from './views/mailed-links.js';

export function addConfirmAddressRoutes(pages: PageRouter): void {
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
  if (user === 'taken') return sendPage(visit, <ProblemPage {...visit.text.problems.addressTaken} />, 400);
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
