import { expect, test } from 'vitest';
import { click, expectAccessible, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { logIn, pat, post, profile, shop } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const newPage = sharedChromium();

test('a scope is withdrawn, and the developer sees that and the funnel, on accessible pages', async () => {
  const [provider, page] = await Promise.all([startProvider(), newPage()]);
  const follow = (name) => page.getByRole('link', { name }).first().click();
  const { access_token } = await logIn(provider, {
    scope: 'profile postal_code',
    scope_data: '{"postal_code":{"essential":false}}',
  });
  const { user_id } = (await profile(provider, access_token)).body;
  await post(provider, '/auth/o2/revoke', { ...shop, token: access_token });

  await page.goto(`${provider.url}/ap/adam`);
  await signInAs(page, pat);
  await page.getByText('Last used').waitFor();
  await expectAccessible(page);
  await page.getByRole('button', { name: /^Withdraw .* from Acme Shop/ }).click();
  await page.getByText('That access is withdrawn').waitFor();

  await follow('App Console');
  await follow('Acme Shop');
  await follow('Metrics');
  await page.getByText('First used').waitFor();
  await expectAccessible(page);
  await follow('Links');
  await page.getByLabel('User id').fill(user_id);
  await click(page, 'Look up');
  await page.getByText('The user withdrew a scope').waitFor();
  expect(await page.getByText('A login was revoked by the app').count()).toBe(1);
  await expectAccessible(page);
});
