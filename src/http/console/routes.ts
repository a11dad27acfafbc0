import type { UserVisit } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { addApplicationRoutes, addRegisterRoutes } from './applications.js';
import { addAssistantRoutes } from './assistants.js';
import { addClientRoutes } from './clients.js';
import { addCompanyRoutes, addOverviewRoutes } from './companies.js';
import { mayUseConsole, ownApplication, ownClient, ownCompany } from './guards.js';
import { addInvitationRoutes } from './invitations.js';
import { addLinkRoutes } from './links.js';
import { addMetricsRoutes } from './metrics.js';
import { addNoticeRoutes } from './notices.js';
import { addReviewRoutes } from './review.js';
import { addSecretRoutes } from './secrets.js';

export function addConsoleRoutes(pages: PageRouter<UserVisit>): void {
  const overview = pages.guarded(mayUseConsole);
  const company = overview.guarded(ownCompany);
  const application = overview.guarded(ownApplication);
  const client = application.guarded(ownClient);
  addInvitationRoutes(pages);
  addOverviewRoutes(overview);
  addCompanyRoutes(company);
  addRegisterRoutes(company);
  addApplicationRoutes(application);
  addMetricsRoutes(application);
  addLinkRoutes(application);
  addNoticeRoutes(application, client);
  addReviewRoutes(application);
  addClientRoutes(application, client);
  addAssistantRoutes(application);
  addSecretRoutes(client);
}
