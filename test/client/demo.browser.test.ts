import { describe, expect, test } from 'vitest';
import { click, expectAccessible, heading, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { closingPopup, consentIn } from '../support/browser/sdk-page.js';
import { demo } from '../support/command.js';

const newPage = sharedChromium();

test('the demo prints an address and an account, and each way of logging in leads to one shop account', async () => {
  const [running, page] = await Promise.all([demo(), newPage()]);
  expect([running.siteUrl, running.url]).toEqual(Array(2).fill(expect.stringMatching(/^http:\/\/localhost:\d+$/)));
  const expectProfileThenLogOut = async (path) => {
    await page.getByText('No. 2').waitFor();
    expect(page.url()).toBe(running.siteUrl + path);
    expect(await page.textContent('main')).toContain(running.account.email);
    await click(page, 'Log out');
    await heading(page, 'Welcome to the Sample Shop');
  };

  await page.goto(`${running.siteUrl}/kettle?size=2`);
  await expectAccessible(page);
  await page.getByRole('link', { name: 'Login with Foyer' }).click();
  await signInAs(page, running.account);
  await click(page, 'Allow');
  await page.getByText('Your profile').waitFor();
  await expectAccessible(page);
  await expectProfileThenLogOut('/kettle?size=2');

  const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('#popup')]);
  await closingPopup(popup, () => signInAs(popup, running.account));
  await expectProfileThenLogOut('/');

  await page.click('#implicit');
  await signInAs(page, running.account);
  await expectProfileThenLogOut('/');
  expect((await running.stop()).code).toBe(0);
});

describe('the sample site', () => {
  async function signUpThroughPopup(name, email) {
    const [running, page] = await Promise.all([demo(), newPage()]);
    await page.goto(running.siteUrl);
    const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('#popup')]);
    await popup.getByRole('link', { name: 'Create an account' }).click();
    await popup.getByLabel('Name').fill(name);
    await consentIn(popup, { user: { email, password: 'walnut ladder sings twice' } });
    return { running, page };
  }

  test('asks for the local password before it links an account that only the address matches, and only once', async () => {
    const { page } = await signUpThroughPopup('Regular', 'Regular@example.test');
    await page.getByLabel('Shop password').fill('a guess');
    await click(page, 'Join accounts');
    await page.getByRole('alert').waitFor();
    await expectAccessible(page);
    await page.getByLabel('Shop password').fill('shop-password');
    await click(page, 'Join accounts');
    await heading(page, 'Hello, Regular Customer');

    await click(page, 'Log out');
    await page.click('#redirect');
    await signInAs(page, { email: 'regular@example.test', password: 'walnut ladder sings twice' });
    await page.getByText('No. 1').waitFor();
  });

  test('withstands code injection from a profile and from a URL', async () => {
    const markup = '</title><img src=x onerror=alert(1)>"';
    const { running, page } = await signUpThroughPopup(markup, 'markup@example.test');
    await heading(page, `Hello, ${markup}`);
    const injected = encodeURIComponent(markup);
    for (const path of [
      '/',
      `/callback?state=${injected}&error=${injected}`,
      `/implicit?returnTo=/${injected}#error=${injected}`,
    ]) {
      await page.goto(running.siteUrl + path);
      expect(await page.locator('img[src=x]').count()).toBe(0);
    }
  });
});
