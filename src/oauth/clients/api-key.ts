import { installedAppOf } from '../../apps/client-kinds.js';
import type { Client } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';
import { signJwt } from '../openid/signing-keys.js';

/** A signed statement of which app a mobile client is. It is no secret, and grants nothing. Others have none. */
export async function apiKeyOf(
  deps: Pick<OAuthDeps, 'store' | 'keys' | 'clock' | 'issuer'>,
  client: Client,
): Promise<string | undefined> {
  const app = installedAppOf(client.settings);
  return (
    app &&
    signJwt(deps, {
      iss: deps.issuer,
      type: 'APIKey',
      clientId: client.id,
      appId: client.application.id,
      ...app.statement,
    })
  );
}
