import type { FastifyReply } from 'fastify';
import type { Provider } from '../../accounts/deps.js';
import { providerLinksOf, unlinkProvider } from '../../accounts/outside/identities.js';
import { findProvider, providersOf } from '../../accounts/outside/providers.js';
import { sendNotFoundPage } from '../web/errors.js';
import { sendPage } from '../web/send.js';
import { finish, recentlySignedIn, shellOf, type UserVisit } from '../web/signed-in.js';
import { type PageRouter, queryText } from '../web/visit.js';
import { withAdminsPasskey, withVerifiedAddress } from './guards.js';
import { LinkedAccountsPage } from './views/linked-accounts.js';

const PATH = '/account/security/providers';

/** Sends the browser to the provider, which is the login's work. */
export type BeginLinking = (visit: UserVisit, provider: Provider) => Promise<FastifyReply>;

export function addLinkedAccountRoutes(account: PageRouter<UserVisit>, beginLinking: BeginLinking): void {
  const pages = account
    .guarded<UserVisit>(async (visit, next) =>
      (await providersOf(visit.deps)).length > 0 ? next(visit) : sendNotFoundPage(visit),
    )
    .guarded(recentlySignedIn<UserVisit>);
  pages.get(PATH, async (visit) => {
    const taken = await findProvider(visit.deps, queryText(visit, 'taken'));
    return show(visit, taken && visit.text.outside.taken({ provider: taken.name }));
  });
  pages
    .guarded(withVerifiedAddress)
    .guarded(withAdminsPasskey)
    .post(`${PATH}/link`, async (visit, form) => {
      const provider = await findProvider(visit.deps, form.text('provider'));
      return provider ? beginLinking(visit, provider) : sendNotFoundPage(visit);
    });
  pages.post(`${PATH}/unlink`, async (visit, form) => {
    const provider = await findProvider(visit.deps, form.text('provider'));
    if (!provider) return sendNotFoundPage(visit);
    const problem = await unlinkProvider(visit.deps, visit.session, provider);
    return problem ? show(visit, visit.text.outside[problem]) : finish(visit, PATH, 'providerUnlinked');
  });
}

async function show(visit: UserVisit, problem: string | undefined): Promise<FastifyReply> {
  const links = await providerLinksOf(visit.deps, visit.user);
  return sendPage(
    visit,
    <LinkedAccountsPage shell={shellOf(visit)} links={links} problem={problem} />,
    problem ? 409 : 200,
  );
}
