import type { Uploads } from '../../operator/transfer/uploads.js';
import { redirectToPage } from '../web/send.js';
import type { UserVisit } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { addReviewRoutes } from './apps/reviews.js';
import { addAppRoutes } from './apps/routes.js';
import { addAuditRoutes } from './audit/routes.js';
import { isAdmin, isStaff, type OperatorRouters } from './guards.js';
import { addOverviewRoutes } from './overview.js';
import { addSettingRoutes } from './settings/routes.js';
import { addImportRoutes } from './users/import.js';
import { addUserRoutes } from './users/routes.js';

/** The operator's pages, under /admin. */
export function addOperatorRoutes(pages: PageRouter<UserVisit>, uploads: Uploads): void {
  const staff = pages.guarded(isStaff);
  const routers: OperatorRouters = { staff, admins: staff.guarded(isAdmin) };
  pages.get('/admin/sign-in', async (visit) =>
    visit.user.adminRole
      ? visit.showSignIn(visit, { journey: { page: '/admin', again: true } }, visit.session)
      : redirectToPage(visit, '/admin'),
  );
  addOverviewRoutes(routers);
  addUserRoutes(routers);
  addImportRoutes(routers, uploads);
  addSettingRoutes(routers.admins);
  addAuditRoutes(staff);
  addAppRoutes(routers);
  addReviewRoutes(routers);
}
