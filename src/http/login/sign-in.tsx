import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { askToConfirmAddress, mustVerifyFirst } from '../../accounts/addresses.js';
import {
  checkPasskey,
  type PasskeySignal,
  removedPasskeySignal,
  signInOptions,
} from '../../accounts/factors/passkeys.js';
import { checkCredentials } from '../../accounts/sign-in/credentials.js';
import type { Params } from '../../oauth/params.js';
import type { Session } from '../../store/accounts/sessions.js';
import { ceremonyOf, offersPasskeys } from '../web/ceremony.js';
import { formToken } from '../web/csrf.js';
import { passwordAttempt, sendRefusal } from '../web/password-form.js';
import { sendPage } from '../web/send.js';
import type { PageRouter, Visit } from '../web/visit.js';
import { type Entry, enter, entryLinks, startsRemembered, withEntry } from './entry.js';
import { CheckMailPage } from './views/mailed-links.js';
import { SignInPage } from './views/sign-in.js';

export function addPasskeyRoutes(pages: PageRouter): void {
  pages.get('/ap/passkey', (visit) => withEntry(visit, async (entry) => sendSignInPage(visit, entry)));
  pages.post('/ap/passkey', (visit, form) => withEntry(visit, (entry) => signInWithPasskey(visit, entry, form)));
}

/** With `session`, it asks someone who is signed in to show again that it is them. */
export function sendSignInPage(visit: Visit, entry: Entry, session?: Session): FastifyReply {
  const email = session?.user.email ?? entry.authorization?.loginHint ?? '';
  return sendPage(visit, signInPage(visit, entry, { email, remember: session?.remembered ?? startsRemembered(entry) }));
}

function signInPage(
  visit: Visit,
  entry: Entry,
  form: { email: string; remember: boolean; problem?: string; signal?: PasskeySignal },
): VNode {
  const { deps, request, reply } = visit;
  const passkeyOptions = offersPasskeys(visit)
    ? signInOptions(deps, deps.site.origin, formToken(deps, request, reply))
    : undefined;
  return (
    <SignInPage
      links={entryLinks(deps, entry)}
      passkeyOptions={passkeyOptions}
      providers={deps.providers}
      hasPasswordForm={deps.accountPolicy.passwordLogin}
      {...form}
    />
  );
}

async function signInWithPasskey(visit: Visit, entry: Entry, form: Params): Promise<FastifyReply> {
  const remembered = form.text('keep') !== '';
  const { user, credential } = (await checkPasskey(visit.deps, ceremonyOf(visit), form.text('credential'))) ?? {};
  if (user && !user.disabled) return enter(visit, entry.journey, user, { remembered, method: 'passkey', credential });
  const problem = user ? visit.text.signIn.disabled : visit.text.factors.passkeyRefused;
  const signal = await removedPasskeySignal(visit.deps, visit.deps.site.origin, form.text('credential'));
  return sendPage(visit, signInPage(visit, entry, { email: '', remember: remembered, problem, signal }), 400);
}

export async function signInByPassword(visit: Visit, entry: Entry, form: Params): Promise<FastifyReply> {
  const { deps, request, text } = visit;
  const email = form.text('email').trim();
  const password = form.text('password');
  const remembered = form.text('remember') !== '';
  const page = (problem: string): VNode => signInPage(visit, entry, { email, remember: remembered, problem });
  if (!email || !password) return sendPage(visit, page(text.signIn.incomplete), 400);

  const result = await checkCredentials(deps, email, passwordAttempt(visit, password));
  if (result.outcome === 'disabled') return sendPage(visit, page(text.signIn.disabled), 400);
  if (result.outcome !== 'signedIn') return sendRefusal(visit, result, page, text.signIn.refused);
  const { user } = result;
  if (!mustVerifyFirst(deps, user)) return enter(visit, entry.journey, user, { remembered });
  // Past the limit nothing is sent, but then an earlier mail still has a good link.
  await askToConfirmAddress(deps, user, user.email, entry.journey, request.ip);
  return sendPage(visit, <CheckMailPage links={entryLinks(deps, entry)} lead={text.links.verifyFirst(user.email)} />);
}
