import { randomId } from '../../src/platform/random.js';
import { featureFlows } from '../contenders/features.js';
import { startFoyer } from '../contenders/foyer.js';
import { type FoyerData, makeData, onInstallation } from '../contenders/foyer-data.js';
import { startPeer } from '../contenders/peer.js';
import { ADMIN_KEY, API_SCOPE, API_URL, appAt, type Feature, LOGIN_URL, USUAL } from '../contenders/population.js';
import { inTurns, report } from '../rig/figures.js';
import { timeFlow } from '../rig/load.js';
import { withServers } from '../rig/servers.js';
import { linesOf } from './api.js';

/** Returns the flags that Foyer needs for it. */
function turnOn(data: FoyerData, feature: Feature): Promise<string[]> {
  return onInstallation(data, async ({ store: outer, clock }) => {
    await outer.transaction(async (store) => {
      const scopes = feature === 'JWT refresh' ? [API_SCOPE] : [];
      for (const name of scopes) {
        await store.scopes.save({ name, description: 'Read files', descriptions: {}, subject: 'user', claims: [] });
        const api = { url: API_URL, name: 'Files', scopes, tokenFormat: 'jwt' as const, accessTokenLife: null };
        await store.apis.save(API_URL, {
          ...api,
          id: randomId(),
          selfRegistered: false,
          revealAccountId: false,
          clients: [],
        });
      }
      for (let index = 0; index < USUAL.apps; index++) {
        const client = await store.clients.find(appAt(index).clientId);
        if (!client) continue;
        await store.applications.save({ ...client.application, allowedScopes: scopes }, clock.now());
        const rotateRefreshTokens = feature === 'Rotating refresh';
        await store.clients.updateSettings(client.ref, { ...client.settings, rotateRefreshTokens });
      }
    });
    return feature === 'Login by hand-off' ? ['--login-url', LOGIN_URL, '--admin-key', ADMIN_KEY] : [];
  });
}

export async function benchFeatures(): Promise<void> {
  const data = await makeData(USUAL);
  for (const feature of Object.keys(featureFlows) as Feature[]) {
    const flags = await turnOn(data, feature);
    await withServers(
      { foyer: () => startFoyer({ ...data, flags }), peer: () => startPeer('filled', feature) },
      async ({ foyer, peer }) => {
        const [ours, theirs] = [await featureFlows[feature](foyer), await featureFlows[feature](peer)];
        const speeds = await inTurns({ foyer: () => timeFlow(foyer, ours), peer: () => timeFlow(peer, theirs) });
        report(feature, linesOf(speeds, 1.5));
      },
    );
  }
}
