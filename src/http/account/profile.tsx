import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { askToConfirmAddress } from '../../accounts/addresses.js';
import { hasOwnLogin } from '../../accounts/own-login.js';
import { updateProfile } from '../../accounts/profile.js';
import { checkPassword } from '../../accounts/sign-in/credentials.js';
import type { Params } from '../../oauth/params.js';
import { checkEmail } from '../../platform/email-address.js';
import { sayWait } from '../../text/catalogue.js';
import { fieldProblemsOf } from '../ui/field-problems.js';
import { accountJourney } from '../web/journey.js';
import { passwordAttempt, sendRefusal } from '../web/password-form.js';
import { sendPage, sendSlowedPage } from '../web/send.js';
import { finish, shellOf, type UserVisit } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { type OwnLoginVisit, withOwnLogin } from './guards.js';
import { ChangeEmailPage, KeptProfilePage, ProfilePage } from './views/profile.js';

export function addProfileRoutes(account: PageRouter<UserVisit>): void {
  account.get('/account', async (visit) => {
    const { deps, user } = visit;
    const shell = shellOf(visit);
    return sendPage(
      visit,
      hasOwnLogin(deps, user) ? (
        <ProfilePage shell={shell} user={user} />
      ) : (
        <KeptProfilePage shell={shell} accountUrl={deps.accountUrl} />
      ),
    );
  });
  const pages = account.guarded(withOwnLogin);
  pages.post('/account', saveProfile);
  pages.post('/account/verify', resendLink);
  pages.get('/account/email', async (visit) =>
    sendPage(visit, <ChangeEmailPage shell={shellOf(visit)} email="" problems={{}} />),
  );
  pages.post('/account/email', changeEmail);
}

async function saveProfile(visit: OwnLoginVisit, form: Params): Promise<FastifyReply> {
  const typed = { name: form.text('name'), postalCode: form.text('postal_code') };
  const problems = await updateProfile(visit.deps, visit.user, typed);
  if (!problems) return finish(visit, '/account', 'saved');
  const page = (
    <ProfilePage
      shell={shellOf(visit)}
      user={{ ...visit.user, ...typed }}
      problems={problems}
      problem={visit.text.common.checkFields}
    />
  );
  return sendPage(visit, page, 400);
}

async function resendLink(visit: OwnLoginVisit): Promise<FastifyReply> {
  const { deps, user, request, text } = visit;
  const wait = await askToConfirmAddress(deps, user, user.email, accountJourney, request.ip);
  if (wait === 0) return finish(visit, '/account', 'linkSent');
  return sendSlowedPage(
    visit,
    <ProfilePage shell={shellOf(visit)} user={user} problem={sayWait(text.links.enoughMail, wait)} />,
    wait,
  );
}

async function changeEmail(visit: OwnLoginVisit, form: Params): Promise<FastifyReply> {
  const { deps, user, request, text } = visit;
  const page = (problems: { email?: string; password?: string }): VNode => (
    <ChangeEmailPage shell={shellOf(visit)} email={form.text('email')} problems={problems} />
  );
  const email = checkEmail(form.text('email'));
  if (email.problem) return sendPage(visit, page({ email: fieldProblemsOf(text)[email.problem] }), 400);
  if (email.value === user.email) return sendPage(visit, page({ email: text.account.sameEmail }), 400);
  const refusal = await checkPassword(deps, user, passwordAttempt(visit, form.text('password')));
  if (refusal) return sendRefusal(visit, refusal, (password) => page({ password }));

  const wait = await askToConfirmAddress(deps, user, email.value, accountJourney, request.ip);
  return wait > 0
    ? sendSlowedPage(visit, page({ email: sayWait(text.links.enoughMail, wait) }), wait)
    : finish(visit, '/account', 'newEmailSent');
}
