// A device that polls too fast, lets its code expire, and is approved at the second try.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startTestProvider } from 'foyer-login/testing';

type Answer = { device_code: string; user_code: string; expires_in: number; error?: string; access_token?: string };

async function post(url: string, form: Record<string, string>): Promise<Answer> {
  return (await (await fetch(url, { method: 'POST', body: new URLSearchParams(form) })).json()) as Answer;
}

test('a device meets slow_down and expiry', async (t) => {
  // The provider's clock follows Date, so now only this test moves it.
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const provider = await startTestProvider();
  t.after(() => provider.close());
  const askForPair = (): Promise<Answer> =>
    post(provider.endpoints.codePair, { response_type: 'device_code', client_id: 'test-device', scope: 'profile' });
  const poll = ({ device_code, user_code }: Answer): Promise<Answer> =>
    post(provider.endpoints.token, { grant_type: 'device_code', device_code, user_code });

  const first = await askForPair();
  assert.equal((await poll(first)).error, 'authorization_pending');
  assert.equal((await poll(first)).error, 'slow_down');
  await provider.clock.advance(5);
  assert.equal((await poll(first)).error, 'authorization_pending');
  await provider.clock.advance(first.expires_in);
  assert.equal((await poll(first)).error, 'expired_token');

  const second = await askForPair();
  await provider.approveDevice(second.user_code);
  assert.match((await poll(second)).access_token ?? '', /^Atza\|/);
});
