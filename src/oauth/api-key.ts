import type { Client } from '../store/clients.js';
import type { OAuthDeps } from './deps.js';
import { signJwt } from './signing-keys.js';

/** A signed statement of which app a mobile client is. It is no secret, and grants nothing. Others have none. */
export async function apiKeyOf(
  deps: Pick<OAuthDeps, 'store' | 'keys' | 'clock' | 'issuer'>,
  client: Client,
): Promise<string | undefined> {
  const { settings } = client;
  const common = { iss: deps.issuer, type: 'APIKey', clientId: client.id, appId: client.application.id };
  if (settings.type === 'ios') return signJwt(deps, { ...common, bundleId: settings.bundleId });
  if (settings.type !== 'android') return undefined;
  const { packageName, signatures, appStoreId } = settings;
  return signJwt(deps, { ...common, packageName, signatures, appStoreId: appStoreId ?? undefined });
}
