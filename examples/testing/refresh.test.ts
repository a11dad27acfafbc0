// A refresh token must outlast an outage, and be thrown away only when the user has removed the app.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createLoginClient } from 'foyer-login/client';
import { startTestProvider } from 'foyer-login/testing';

test('a refresh during an outage', async (t) => {
  const provider = await startTestProvider();
  t.after(() => provider.close());
  const login = createLoginClient({ url: provider.url, clientId: 'test-web', clientSecret: 'secret-for-tests-only' });
  const { access_token, refresh_token } = await provider.issueTokens({ clientId: 'test-web' });

  await provider.clock.advance(3601);
  await assert.rejects(login.readProfile(access_token), { code: 'invalid_token' });

  await provider.failNext('token', { status: 503 });
  await provider.failNext('token', { drop: true });
  await assert.rejects(login.refresh(refresh_token), { code: 'temporarily_unavailable' });
  await assert.rejects(login.refresh(refresh_token), { code: 'network_error' });
  const { accessToken } = await login.refresh(refresh_token);
  assert.equal((await login.readProfile(accessToken)).name, 'Test User');

  await provider.removeApp({ clientId: 'test-web' });
  await assert.rejects(login.refresh(refresh_token), { code: 'invalid_grant' });
  const refreshes = (await provider.requests()).filter(({ endpoint }) => endpoint === 'token');
  assert.deepEqual(
    refreshes.map(({ status }) => status),
    [503, null, 200, 400],
  );
});
