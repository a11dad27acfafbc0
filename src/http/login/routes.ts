import type { PageRouter } from '../web/visit.js';
import { addAuthorizeRoutes } from './authorize.js';
import { addConfirmAddressRoutes } from './confirm-address.js';
import { addDeviceRoutes } from './device.js';
import { addHomeRoute } from './home.js';
import { addLogoutRoutes } from './logout.js';
import { addOutcomeRoute } from './outcome.js';
import { addPasswordResetRoutes } from './password-reset.js';
import { addSecondFactorRoutes } from './second-factor.js';
import { addSignInRoutes } from './sign-in.js';
import { addSignUpRoutes } from './sign-up.js';

export function addLoginRoutes(pages: PageRouter): void {
  addAuthorizeRoutes(pages);
  addSignInRoutes(pages);
  addSignUpRoutes(pages);
  addSecondFactorRoutes(pages);
  addLogoutRoutes(pages);
  addDeviceRoutes(pages);
  addPasswordResetRoutes(pages);
  addConfirmAddressRoutes(pages);
  addOutcomeRoute(pages);
  addHomeRoute(pages);
}
