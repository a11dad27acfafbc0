import { expect, test } from 'vitest';
import { click, heading, sharedChromium } from '../support/chromium.js';
import { robin } from '../support/flows.js';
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
