import { expect, test } from 'vitest';
import { click, expectAccessible, heading, PHONE, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { registered } from '../support/people/agents.js';
import { authorizePath, blog } from '../support/people/flows.js';
import { olga, seedWithAdmins } from '../support/people/operators.js';
import { startProvider } from '../support/provider.js';

const newPage = sharedChromium();

test('on a phone, an application is asked for, reviewed, looked up and marked on the consent page', {
  timeout: 180_000,
}, async () => {
  const seed = seedWithAdmins(({ seed }) => seed.companies[0].members.push(olga.email));
  const [provider, page] = await Promise.all([startProvider({ seed, selfRegistration: 'open' }), newPage(PHONE)]);
  const host = `${'long'.repeat(15)}.example.test`;
  await registered(provider, { client_name: 'Scribe', redirect_uris: [`https://${host}/cb`] });
  const follow = (name) => page.getByRole('link', { name }).first().click();
  const arriveAt = async (title) => {
    await heading(page, title);
    await expectAccessible(page);
  };

  await page.goto(`${provider.url}/console`);
  await signInAs(page, olga, { remember: true });
  await follow('Acme Blog');
  await follow('Review');
  await page.getByRole('checkbox', { name: 'Verification' }).check();
  await page.getByRole('checkbox', { name: 'orders:read' }).check();
  await page.getByLabel('Reason').fill(`Readers see their orders.\n\nMore at https://${host}/about`);
  await click(page, 'Send the request');
  await page.getByText('Your request is sent').waitFor();
  await arriveAt('Acme Blog');

  await page.goto(`${provider.url}/admin/reviews`);
  await arriveAt('Admin');
  await follow('Acme Blog');
  await page.getByRole('checkbox', { name: 'orders:read' }).uncheck();
  await page.keyboard.press('Enter');
  await page.getByText('Press Approve or Decline').waitFor();
  await click(page, 'Decline');
  await page.getByText('Say why').waitFor();
  await arriveAt('Acme Blog');
  await click(page, 'Approve');
  await page.getByText('Approved. It counts').waitFor();

  await follow('Apps');
  await page.getByText('Newest applications').waitFor();
  await arriveAt('Admin');
  await page.getByLabel('Find an application').fill('blog');
  await page.keyboard.press('Enter');
  await page.getByText('Matches').waitFor();
  await follow('Acme Blog');
  await page.getByText('Partly approved').waitFor();
  await arriveAt('Acme Blog');

  await page.goto(provider.url + authorizePath({}, blog));
  await arriveAt('Acme Blog would like access');
  expect(await page.locator('.verified').textContent()).toBe('Verified by Foyer');
});
