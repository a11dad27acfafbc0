import { expect, test } from 'vitest';
import { click, expectAccessible, heading, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { authorizePath, pat, robin } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const newPage = sharedChromium();

test('an address is kept as it was typed', async () => {
  const [provider, page] = await Promise.all([startProvider({ seed: null }), newPage()]);
  await page.goto(`${provider.url}/ap/register`);
  await page.getByLabel('Email address').pressSequentially('uwe@straße.test');
  await page.fill('[name=name]', 'Uwe');
  await page.fill('[name=password]', robin.password);
  await click(page, 'Create account');
  await heading(page, 'Your Account');
  expect(await provider.sql('select email, email_key from users')).toEqual([
    { email: 'uwe@straße.test', email_key: 'uwe@xn--strae-oqa.test' },
  ]);
});

test('under another host name, the page links to itself at the right one, and offers no passkey', async () => {
  const [provider, page] = await Promise.all([startProvider(), newPage()]);
  const publicUrl = `http://login.localhost:${provider.port}/id`;
  await provider.restartInPlace({ publicUrl, seed: null });
  for (const path of ['/id', '']) {
    await page.goto(`http://localhost:${provider.port}${path}${authorizePath()}`);
    expect(await page.getByRole('link', { name: publicUrl }).getAttribute('href')).toBe(publicUrl + authorizePath());
  }
  expect(await page.getByRole('button', { name: 'Use a passkey' }).isVisible()).toBe(false);
  await expectAccessible(page);
  await page.getByRole('link', { name: publicUrl }).click();
  await page.getByRole('button', { name: 'Use a passkey' }).waitFor();
  expect(await page.getByText('may not work at this address').count()).toBe(0);
});

test('by HTTP where the public URL is HTTPS, a form without JavaScript leads to the right address', async () => {
  const [provider, page] = await Promise.all([
    startProvider({ publicUrl: 'https://login.example.test' }),
    newPage({ javaScriptEnabled: false }),
  ]);
  await page.goto(`${provider.url}/account`);
  await page.context().clearCookies();
  await signInAs(page, pat);
  await heading(page, 'This is not the right address');
  expect(await page.getByRole('link', { name: 'Go on at login.example.test' }).getAttribute('href')).toMatch(
    /^https:\/\/login\.example\.test\/ap\/signin\?request=/,
  );
});
