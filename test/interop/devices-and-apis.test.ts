import * as openid from 'openid-client';
import { expect, test } from 'vitest';
import { enterCode, pat, profile, shop } from '../support/people/flows.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider();

function configure(clientId, authentication) {
  const metadata = {
    issuer: provider.url,
    token_endpoint: `${provider.url}/auth/o2/token`,
    device_authorization_endpoint: `${provider.url}/auth/o2/create/codepair`,
    introspection_endpoint: `${provider.url}/auth/o2/introspect`,
  };
  const config = new openid.Configuration(metadata, clientId, undefined, authentication);
  openid.allowInsecureRequests(config);
  return config;
}

test('openid-client finishes RFC 8628 and refreshes', async () => {
  const config = configure('shop-tv', openid.None());
  const pair = await openid.initiateDeviceAuthorization(config, { scope: 'profile' });
  const approval = await enterCode(provider, pair.user_code);
  const statuses = [];
  // The user allows after the first poll, and a short interval spares the test the client's wait.
  config[openid.customFetch] = async (...request) => {
    const response = await fetch(...request);
    if (statuses.push(response.status) === 1) await approval.press('Allow');
    return response;
  };
  const tokens = await openid.pollDeviceAuthorizationGrant(config, { ...pair, interval: 0.001 });
  expect(statuses).toEqual([400, 200]);
  const refreshed = await openid.refreshTokenGrant(config, tokens.refresh_token);
  expect((await profile(provider, refreshed.access_token)).body.email).toBe(pat.email);
});

test('openid-client gets a client token and introspects it', async () => {
  const config = configure(shop.client_id, openid.ClientSecretBasic(shop.client_secret));
  const { access_token } = await openid.clientCredentialsGrant(config, { scope: 'messaging:push' });
  expect(await openid.tokenIntrospection(config, access_token)).toMatchObject({
    active: true,
    scope: 'messaging:push',
  });
});
