import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { hasAuthenticator } from '../../accounts/factors/authenticator.js';
import { passkeysOf } from '../../accounts/factors/passkeys.js';
import { providerLinksOf } from '../../accounts/outside/identities.js';
import { hasOwnLogin } from '../../accounts/own-login.js';
import { changePassword } from '../../accounts/passwords/changing.js';
import { checkPassword } from '../../accounts/sign-in/credentials.js';
import { endOtherSessions, sessionsOf } from '../../accounts/sign-in/sessions.js';
import type { Params } from '../../oauth/params.js';
import { passwordProblemsOf } from '../ui/field-problems.js';
import { withBrowserNames } from '../web/browser-names.js';
import { acceptedPasskeys, offersPasskeys } from '../web/ceremony.js';
import { passwordAttempt, sendRefusal } from '../web/password-form.js';
import { sendPage } from '../web/send.js';
import { finish, shellOf, type UserVisit } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { type OwnLoginVisit, withOwnLogin } from './guards.js';
import { ChangePasswordPage, SecurityPage } from './views/security.js';

export function addSecurityRoutes(pages: PageRouter<UserVisit>): void {
  pages.get('/account/security', showSecurity);
  pages.post('/account/security/sign-out', async (visit, form) => {
    await endOtherSessions(visit.deps, visit.session, form.text('browser') || undefined);
    return finish(visit, '/account/security', 'signedOut');
  });
  const own = pages.guarded(withOwnLogin);
  own.get('/account/password', async (visit) => sendPage(visit, passwordPage(visit, {})));
  own.post('/account/password', savePassword);
}

async function showSecurity(visit: UserVisit): Promise<FastifyReply> {
  const { deps, user, session: current } = visit;
  const browsers = (await withBrowserNames(visit, await sessionsOf(deps, user))).map((session) => ({
    ...session,
    isCurrent: session.idHash === current.idHash,
  }));
  const isOwnLogin = hasOwnLogin(deps, user);
  const passkeys = isOwnLogin ? await passkeysOf(deps, user) : [];
  const factors = {
    passkeys,
    isOwnLogin,
    providerLinks: await providerLinksOf(deps, user),
    accountUrl: deps.accountUrl,
    signal: isOwnLogin ? acceptedPasskeys(visit, user, passkeys) : undefined,
    offersPasskeys: isOwnLogin && offersPasskeys(visit),
    hasAuthenticator: await hasAuthenticator(deps, user),
  };
  return sendPage(visit, <SecurityPage shell={shellOf(visit)} browsers={browsers} {...factors} />);
}

function passwordPage(visit: UserVisit, problems: { current?: string; next?: string }): VNode {
  return <ChangePasswordPage shell={shellOf(visit)} policy={visit.deps.accountPolicy} problems={problems} />;
}

async function savePassword(visit: OwnLoginVisit, form: Params): Promise<FastifyReply> {
  const { deps, user, session, text } = visit;
  const refusal = await checkPassword(deps, user, passwordAttempt(visit, form.text('password')));
  if (refusal) return sendRefusal(visit, refusal, (current) => passwordPage(visit, { current }));
  const problem = await changePassword(deps, session, form.text('new_password'));
  if (!problem) return finish(visit, '/account/security', 'passwordChanged');
  return sendPage(visit, passwordPage(visit, { next: passwordProblemsOf(text, deps.accountPolicy)[problem] }), 400);
}
