import { redirectToPage } from '../web/send.js';
import type { UserVisit } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { addConnectedAppRoutes } from './connected-apps.js';
import { addDataRoutes } from './data.js';
import { addFactorRoutes } from './factors.js';
import { addLinkedAccountRoutes, type BeginLinking } from './linked-accounts.js';
import { addProfileRoutes } from './profile.js';
import { addSecurityRoutes } from './security.js';

export function addAccountRoutes(pages: PageRouter, account: PageRouter<UserVisit>, beginLinking: BeginLinking): void {
  // Where password managers send people: w3c.github.io/webappsec-change-password-url
  pages.get('/.well-known/change-password', async (visit) => redirectToPage(visit, '/account/password'));
  addProfileRoutes(account);
  addSecurityRoutes(account);
  addFactorRoutes(account);
  addLinkedAccountRoutes(account, beginLinking);
  addConnectedAppRoutes(account);
  addDataRoutes(account);
}
