import { isHiddenBySeed, storedProvidersOf } from '../accounts/outside/providers.js';
import type { HttpDeps } from '../http/requests/deps.js';
import { checkWaysIn } from './settings/combinations.js';
import type { Settings } from './settings/settings.js';

/** Refuses a start at which nobody could sign in, by the settings and by what is stored. */
export async function checkStoredWaysIn(deps: HttpDeps, settings: Settings): Promise<void> {
  const stored = await storedProvidersOf(deps);
  const count = deps.providers.length + stored.length;
  checkWaysIn(settings, count, settings.loginUrl !== undefined && (await hasHandOffKey(deps)));
  if (settings.loginUrl && count > 0)
    deps.log.warn('The providers are not offered, since --login-url has your site sign everybody in.');
  for (const { id } of stored.filter((provider) => isHiddenBySeed(deps, provider)))
    deps.log.warn(
      `The stored provider "${id}" is set aside while the seed has one with its id or issuer. It returns if that one leaves the seed.`,
    );
}

/** One that has expired counts too: a server that would not start for that would also stop every app's refreshes. */
async function hasHandOffKey(deps: HttpDeps): Promise<boolean> {
  const { listAdminKeys } = await import('../operator/doors/admin-keys.js');
  return (await listAdminKeys(deps)).some(({ rights }) => rights.includes('login-requests:write'));
}
