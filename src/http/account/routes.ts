import { signedIn } from '../pages/signed-in.js';
import type { PageRouter } from '../pages/visit.js';
import { addConnectedAppRoutes } from './connected-apps.js';
import { addDataRoutes } from './data.js';
import { addFactorRoutes } from './factors.js';
import { addProfileRoutes } from './profile.js';
import { addSecurityRoutes } from './security.js';

export function addAccountRoutes(pages: PageRouter): void {
  const account = pages.guarded(signedIn);
  addProfileRoutes(account);
  addSecurityRoutes(account);
  addFactorRoutes(account);
  addConnectedAppRoutes(account);
  addDataRoutes(account);
}
