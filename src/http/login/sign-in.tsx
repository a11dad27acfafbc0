import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { askToConfirmAddress, mustVerifyFirst } from '../../accounts/addresses.js';
import {
  checkPasskey,
  type PasskeySignal,
  removedPasskeySignal,
  signInOptions,
} from '../../accounts/factors/passkeys.js';
import { providersOf } from '../../accounts/outside/providers.js';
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
  pages.get('/ap/passkey', (visit) => withEntry(visit, (entry) => sendSignInPage(visit, entry)));
  pages.post('/ap/passkey', (visit, form) => withEntry(visit, (entry) => signInWithPasskey(visit, entry, form)));
}

/** With `session`, it asks someone who is signed in to show again that it is them. */
export async function sendSignInPage(visit: Visit, entry: Entry, session?: Session): Promise<FastifyReply> {
  const email = session?.user.email ?? entry.authorization?.loginHint ?? '';
  const page = await signInPage(visit, entry, { email, remember: session?.remembered ?? startsRemembered(entry) });
  return sendPage(visit, page());
}

/** The page, once it is known what went wrong, if anything did. */
async function signInPage(
  visit: Visit,
  entry: Entry,
  form: { email: string; remember: boolean; signal?: PasskeySignal },
): Promise<(problem?: string) => VNode> {
  const { deps, request, reply } = visit;
  const passkeyOptions = offersPasskeys(visit)
    ? signInOptions(deps, deps.site.origin, formToken(deps, request, reply))
    : undefined;
  const providers = await providersOf(deps);
  return (problem) => (
    <SignInPage
      links={entryLinks(deps, entry)}
      passkeyOptions={passkeyOptions}
      providers={providers}
      problem={problem}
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
  const page = await signInPage(visit, entry, { email: '', remember: remembered, signal });
  return sendPage(visit, page(problem), 400);
}

export async function signInByPassword(visit: Visit, entry: Entry, form: Params): Promise<FastifyReply> {
  const { deps, request, text } = visit;
  const email = form.text('email').trim();
  const password = form.text('password');
  const remembered = form.text('remember') !== '';
  const page = (): ReturnType<typeof signInPage> => signInPage(visit, entry, { email, remember: remembered });
  if (!email || !password) return sendPage(visit, (await page())(text.signIn.incomplete), 400);

  const result = await checkCredentials(deps, email, passwordAttempt(visit, password));
  if (result.outcome === 'disabled') return sendPage(visit, (await page())(text.signIn.disabled), 400);
  if (result.outcome !== 'signedIn') return sendRefusal(visit, result, await page(), text.signIn.refused);
  const { user } = result;
  if (!mustVerifyFirst(deps, user)) return enter(visit, entry.journey, user, { remembered });
  // Past the limit nothing is sent, but then an earlier mail still has a good link.
  await askToConfirmAddress(deps, user, user.email, entry.journey, request.ip);
  return sendPage(
    visit,
    <CheckMailPage links={entryLinks(deps, entry)} lead={text.links.verifyFirst({ email: user.email })} />,
  );
}
