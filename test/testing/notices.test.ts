import { expect, test } from 'vitest';
import { startKit } from '../support/kit.js';
import { DAY, pat } from '../support/people/flows.js';
import { seedWith } from '../support/provider.js';
import { opened, startReceiver } from '../support/servers/receiver.js';

async function stage() {
  const receiver = await startReceiver();
  const seed = seedWith(({ shop, web }) => {
    shop.notices = receiver.at('/notices');
    web.backchannelLogoutUrl = `${receiver.url}/logout`;
  });
  const provider = await startKit({ seed });
  const told = () =>
    receiver.requests
      .splice(0)
      .map((request) => (request.path === '/logout' ? 'logout' : opened(request).type))
      .sort();
  return { provider, receiver, told };
}

const clientId = 'shop-web';

test('each control resolves once its notice has arrived, whatever the clock says', async () => {
  const { provider, told } = await stage();
  await provider.clock.advance(DAY);
  for (const [act, types] of [
    [() => provider.sendTestNotice({ clientId }), ['test']],
    [() => provider.updateUser({ name: 'Pat Changed' }), ['profile.changed']],
    [() => provider.updateUser({ postalCode: '10115' }), []],
    [() => provider.signOut(), ['logout']],
    [() => provider.disableUser().then(() => provider.enableUser()), ['account.disabled', 'account.enabled', 'logout']],
    [() => provider.removeApp({ clientId }), ['authorization.removed', 'logout']],
    [() => provider.deleteUser({ email: pat.email }), ['account.deleted', 'logout']],
  ]) {
    await provider.issueTokens({ clientId });
    await act();
    expect(told()).toEqual(types);
  }
});

test('a retry comes when the clock is moved', async () => {
  const { provider, receiver, told } = await stage();
  receiver.answer = () => 500;
  await provider.sendTestNotice({ clientId });
  await provider.clock.advance(10);
  await provider.deliverNotices();
  expect(told()).toEqual(['test', 'test']);
});

test('a mistake is named', async () => {
  const { provider } = await stage();
  await expect(provider.sendTestNotice({ clientId: 'news-web' })).rejects.toThrow('has no notice URL');
  await expect(provider.updateUser({})).rejects.toThrow('Give name, newEmail or postalCode');
  await expect(provider.updateUser({ newEmail: 'pat' })).rejects.toThrow('newEmail: Use an address');
});
