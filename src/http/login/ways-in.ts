import type { FastifyReply } from 'fastify';
import { findProvider } from '../../accounts/outside/providers.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { PageRouter, Visit } from '../web/visit.js';
import { type Entry, withEntry } from './entry.js';
import { sendToSite } from './outside/hand-off.js';
import { onlyProviderOf, sendToProvider } from './outside/providers.js';
import { sendSignInPage, signInByPassword } from './sign-in.js';

export function addWayInRoutes(pages: PageRouter): void {
  pages.get('/ap/signin', (visit) => withEntry(visit, (entry) => askToSignIn(visit, entry)));
  pages.post('/ap/signin', (visit, form) =>
    withEntry(visit, async (entry) => {
      const id = form.text('provider');
      if (id === '' && visit.deps.accountPolicy.passwordLogin) return signInByPassword(visit, entry, form);
      const provider = await findProvider(visit.deps, id);
      return provider ? sendToProvider(visit, entry, provider) : askToSignIn(visit, entry);
    }),
  );
}

/** Wherever someone has to sign in. With `session`, they are signed in, and have to show again that it is them. */
export async function askToSignIn(visit: Visit, entry: Entry, session?: Session): Promise<FastifyReply> {
  const { loginUrl } = visit.deps.accountPolicy;
  if (loginUrl) return sendToSite(visit, entry, loginUrl, session);
  const provider = await onlyProviderOf(visit.deps);
  return provider ? sendToProvider(visit, entry, provider, session) : sendSignInPage(visit, entry, session);
}
