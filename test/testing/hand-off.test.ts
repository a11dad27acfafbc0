import { expect, test } from 'vitest';
import { mock } from '../support/command.js';
import { startKit } from '../support/kit.js';
import { authorizePath, call, profile } from '../support/people/flows.js';
import { ADMIN_KEY, ada, admin, handOffSettings, handOver, LOGIN_URL } from '../support/people/hand-off.js';
import { EXAMPLE_SEED } from '../support/provider.js';

test('the kit hands a browser over, and its controls then act for that account', async () => {
  const provider = await startKit({ seed: EXAMPLE_SEED, ...handOffSettings });
  const { access_token } = await handOver(provider, ada);
  const { user_id } = (await profile(provider, access_token)).body;
  const issued = await provider.issueTokens({ clientId: 'shop-web', accountId: ada.accountId });
  expect((await profile(provider, issued.access_token)).body.user_id).toBe(user_id);
  expect(await provider.signIn(authorizePath(), { email: ada.email })).toContain('code=');
  expect(await provider.signIn(authorizePath({ prompt: 'none' }), { email: ada.email })).toContain('code=');

  await provider.reset();
  await expect(provider.issueTokens({ clientId: 'shop-web', accountId: '1001' })).rejects.toThrow(
    /No user has the account id/,
  );
  expect(await handOver(provider, ada)).toHaveProperty('access_token');
});

test('without a key it makes one of its own', async () => {
  const provider = await startKit({ loginUrl: LOGIN_URL });
  expect((await admin(provider, 'GET', '/users')).status).toBe(401);
  expect(
    (await admin(provider, 'GET', '/users', undefined, { authorization: `Bearer ${provider.adminKey}` })).status,
  ).toBe(200);
});

test('the mock takes the same as flags', async () => {
  const server = await mock(['--seed', EXAMPLE_SEED, '--login-url', LOGIN_URL, '--admin-key', ADMIN_KEY]);
  expect((await call(server, '/_mock/provider')).body.adminKey).toBe(ADMIN_KEY);
  expect(await handOver(server, ada)).toHaveProperty('access_token');
});
