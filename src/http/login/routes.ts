import { sendNotFoundPage } from '../web/errors.js';
import type { PageRouter, Visit } from '../web/visit.js';
import { addAuthorizeRoutes } from './authorize.js';
import { addConfirmAddressRoutes } from './confirm-address.js';
import { addDeviceRoutes } from './device.js';
import { addHomeRoute } from './home.js';
import { addLogoutRoutes } from './logout.js';
import { addOutcomeRoute } from './outcome.js';
import { addHandOffRoutes } from './outside/hand-off.js';
import { addProviderRoutes } from './outside/providers.js';
import { addSignInLinkRoutes } from './outside/sign-in-link.js';
import { addPasswordResetRoutes } from './password-reset.js';
import { addSecondFactorRoutes } from './second-factor.js';
import { addPasskeyRoutes } from './sign-in.js';
import { addSignUpRoutes } from './sign-up.js';
import { addSwitcherRoute } from './switcher.js';
import { addWayInRoutes } from './ways-in.js';

export function addLoginRoutes(pages: PageRouter): void {
  addAuthorizeRoutes(pages);
  addWayInRoutes(pages);
  addHandOffRoutes(pages);
  addProviderRoutes(pages);
  addSignInLinkRoutes(pages);
  addSecondFactorRoutes(pages);
  addLogoutRoutes(pages);
  addDeviceRoutes(pages);
  addHomeRoute(pages);
  addSwitcherRoute(pages);

  const ownLogin = pages.guarded<Visit>(async (visit, next) =>
    visit.deps.accountPolicy.passwordLogin ? next(visit) : sendNotFoundPage(visit),
  );
  addPasskeyRoutes(ownLogin);
  addSignUpRoutes(ownLogin);
  addPasswordResetRoutes(ownLogin);
  addConfirmAddressRoutes(ownLogin);
  addOutcomeRoute(ownLogin);
}
