import type { FastifyReply } from 'fastify';
import { removeApps } from '../../accounts/connected-apps.js';
import { connectedAppsOf, withdrawScope } from '../../oauth/consent.js';
import { tidyLine } from '../../platform/typed-text.js';
import { sendPage } from '../web/send.js';
import { finish, shellOf, type UserVisit } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { ConnectedAppsPage } from './views/connected-apps.js';

export function addConnectedAppRoutes(pages: PageRouter<UserVisit>): void {
  pages.get('/ap/adam', (visit) => showApps(visit));
  pages.post('/ap/adam', async (visit, form) => {
    await removeApps(visit.deps, visit.user, 'user', tidyLine(form.text('application')));
    return finish(visit, '/ap/adam', 'appRemoved');
  });
  pages.post('/ap/adam/withdraw', async (visit, form) => {
    const outcome = await withdrawScope(visit.deps, visit.user, form.text('application'), form.text('scope'));
    if (outcome === 'essential') return showApps(visit, visit.text.account.notOptional);
    return finish(visit, '/ap/adam', 'scopeWithdrawn');
  });
}

async function showApps(visit: UserVisit, problem?: string): Promise<FastifyReply> {
  const apps = await connectedAppsOf(visit.deps, visit.user);
  return sendPage(
    visit,
    <ConnectedAppsPage shell={shellOf(visit)} apps={apps} problem={problem} />,
    problem ? 409 : 200,
  );
}
