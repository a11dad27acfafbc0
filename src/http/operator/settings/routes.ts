import type { PageRouter } from '../../web/visit.js';
import type { OperatorVisit } from '../guards.js';
import { addKeyRoutes } from './keys.js';
import { addProviderRoutes } from './providers.js';

/** What only an admin sees and changes. */
export function addSettingRoutes(admins: PageRouter<OperatorVisit>): void {
  addProviderRoutes(admins);
  addKeyRoutes(admins);
}
