import type { FastifyReply } from 'fastify';
import { removeApps } from '../../accounts/connected-apps.js';
import { describeScopes } from '../../oauth/consent.js';
import { isBuiltInScope } from '../../oauth/scopes.js';
import { tidyLine } from '../../platform/typed-text.js';
import { sendPage } from '../pages/send.js';
import { finish, shellOf, type UserVisit } from '../pages/signed-in.js';
import type { PageRouter } from '../pages/visit.js';
import { ConnectedAppsPage } from './views/connected-apps.js';

export function addConnectedAppRoutes(pages: PageRouter<UserVisit>): void {
  pages.get('/ap/adam', showApps);
  pages.post('/ap/adam', async (visit, form) => {
    await removeApps(visit.deps, visit.user.id, tidyLine(form.text('application')));
    return finish(visit, '/ap/adam', 'appRemoved');
  });
}

async function showApps(visit: UserVisit): Promise<FastifyReply> {
  const { deps, user } = visit;
  const apps = await Promise.all(
    (await deps.store.authorizations.allOf(user.id)).map(async (app) => {
      const inForce = app.scopes.filter((name) => isBuiltInScope(name) || app.application.allowedScopes.includes(name));
      return {
        ...app,
        items: await describeScopes(
          deps,
          inForce.map((name) => ({ name, essential: true })),
        ),
      };
    }),
  );
  return sendPage(visit, <ConnectedAppsPage shell={shellOf(visit)} apps={apps} />);
}
