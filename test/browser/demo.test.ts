import { expect, test } from 'vitest';
import { click, heading, sharedChromium, signInAs } from '../support/chromium.js';
import { demo } from '../support/command.js';

const newPage = sharedChromium();

test('the demo prints an address and an account that lead to a profile', async () => {
  const [running, page] = await Promise.all([demo(), newPage()]);
  expect([running.siteUrl, running.url]).toEqual(Array(2).fill(expect.stringMatching(/^http:\/\/localhost:\d+$/)));
  await page.goto(running.siteUrl);
  await page.getByText('Login with Foyer').first().click();
  await signInAs(page, running.account);
  await click(page, 'Allow');
  await heading(page, 'Hello, Demo Visitor');
  expect(await page.textContent('main')).toContain(running.account.email);
  expect((await running.stop()).code).toBe(0);
});
