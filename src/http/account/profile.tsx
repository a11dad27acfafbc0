import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { askToConfirmAddress } from '../../accounts/addresses.js';
import { updateProfile } from '../../accounts/profile.js';
import { checkPassword } from '../../accounts/sign-in/credentials.js';
import type { Params } from '../../oauth/params.js';
import { checkEmail } from '../../platform/email-address.js';
import { accountJourney } from '../web/journey.js';
import { passwordAttempt, sendRefusal } from '../web/password-form.js';
import { sendPage, sendSlowedPage } from '../web/send.js';
import { finish, shellOf, type UserVisit } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { ChangeEmailPage, ProfilePage } from './views/profile.js';

export function addProfileRoutes(pages: PageRouter<UserVisit>): void {
  pages.get('/account', async (visit) => sendPage(visit, <ProfilePage shell={shellOf(visit)} user={visit.user} />));
  pages.post('/account', saveProfile);
  pages.post('/account/verify', resendLink);
  pages.get('/account/email', async (visit) =>
    sendPage(visit, <ChangeEmailPage shell={shellOf(visit)} email="" problems={{}} />),
  );
  pages.post('/account/email', changeEmail);
}

async function saveProfile(visit: UserVisit, form: Params): Promise<FastifyReply> {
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

async function resendLink(visit: UserVisit): Promise<FastifyReply> {
  const { deps, user, request, text } = visit;
  const wait = await askToConfirmAddress(deps, user, user.email, accountJourney, request.ip);
  if (wait === 0) return finish(visit, '/account', 'linkSent');
  return sendSlowedPage(
    visit,
    <ProfilePage shell={shellOf(visit)} user={user} problem={text.links.enoughMail(wait)} />,
    wait,
  );
}

async function changeEmail(visit: UserVisit, form: Params): Promise<FastifyReply> {
  const { deps, user, request, text } = visit;
  const page = (problems: { email?: string; password?: string }): VNode => (
    <ChangeEmailPage shell={shellOf(visit)} email={form.text('email')} problems={problems} />
  );
  const email = checkEmail(form.text('email'));
  if (email.problem) return sendPage(visit, page({ email: text.fields.problems[email.problem] }), 400);
  if (email.value === user.email) return sendPage(visit, page({ email: text.account.sameEmail }), 400);
  const refusal = await checkPassword(deps, user, passwordAttempt(visit, form.text('password')));
  if (refusal) return sendRefusal(visit, refusal, (password) => page({ password }));

  const wait = await askToConfirmAddress(deps, user, email.value, accountJourney, request.ip);
  return wait > 0
    ? sendSlowedPage(visit, page({ email: text.links.enoughMail(wait) }), wait)
    : finish(visit, '/account', 'newEmailSent');
}
