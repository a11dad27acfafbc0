import type { PageRouter } from '../../web/visit.js';
import type { OperatorVisit } from '../guards.js';
import { addApiRoutes } from './apis.js';
import { addKeyRoutes } from './keys.js';
import { addNoticeRoutes } from './notices.js';
import { addProviderRoutes } from './providers.js';
import { addScopeRoutes } from './scopes.js';

/** What only an admin sees and changes. */
export function addSettingRoutes(admins: PageRouter<OperatorVisit>): void {
  addScopeRoutes(admins);
  addApiRoutes(admins);
  addProviderRoutes(admins);
  addNoticeRoutes(admins);
  addKeyRoutes(admins);
}
