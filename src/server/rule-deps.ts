import { Activity } from '../access/activity.js';
import type { OperatorDeps } from '../operator/deps.js';
import type { Installation } from '../operator/installation/open.js';
import type { Clock } from '../platform/clock.js';
import type { Settings } from './settings/settings.js';

/** What the rules need. What they queue waits for a server's next round. */
export function ruleDepsOf(installation: Installation, settings: Settings, clock: Clock): OperatorDeps {
  return {
    ...installation,
    clock,
    activity: new Activity(installation, clock),
    providers: [],
    wakeMailer: () => undefined,
    wakeDispatcher: () => undefined,
    strictByDefault: settings.strictMode === 'on',
    selfRegistration: { allowed: settings.selfRegistration, refreshGrace: settings.selfRegistrationGrace },
    longestTimes: {
      accessTokenLife: settings.maxAccessTokenLife,
      refreshGrace: settings.maxRefreshGrace,
      refreshIdleLife: settings.maxRefreshIdleLife,
      refreshTotalLife: settings.maxRefreshTotalLife,
    },
    consoleOpenToAnyone: settings.consoleAccess === 'anyone',
    accountPolicy: {
      passwordMinLength: settings.passwordMinLength,
      serviceName: settings.brandName,
      loginUrl: settings.loginUrl,
      passwordLogin: settings.passwordLogin === 'on' && !settings.loginUrl,
      signUpOpen: settings.signUp === 'open',
      requiresVerifiedEmail: settings.emailVerification === 'required',
    },
  };
}
