import { expect, test } from 'vitest';
import { click, expectAccessible, heading, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { demo } from '../support/command.js';

const newPage = sharedChromium();

test("in the demo, a test notice reaches the sample site, on accessible pages, and the operator's are so too", async () => {
  const [running, page] = await Promise.all([demo(), newPage()]);
  const follow = (name) => page.getByRole('link', { name }).first().click();
  await page.goto(`${running.url}/console`);
  await signInAs(page, running.account);
  await follow('Sample Shop');
  await follow('Notices');
  await click(page, 'Send Test');
  await page.getByText('It is on its way').waitFor();
  await expect.poll(() => page.reload().then(() => page.getByText('Answered 204').count())).toBe(1);
  await expectAccessible(page);
  await follow('Show Secret');
  await click(page, 'Rotate');
  await page.getByText('There is a new secret').waitFor();
  await expectAccessible(page);

  await page.goto(`${running.url}/admin/notices/new`);
  await page.getByLabel('Notice URL').fill(`${running.siteUrl}/notices`);
  await click(page, 'Add');
  await page.getByText('The URL is saved').waitFor();
  await follow('Notices');
  await heading(page, 'Admin');
  await expectAccessible(page);
});
