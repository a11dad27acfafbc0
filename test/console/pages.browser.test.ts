import sharp from 'sharp';
import { expect, test } from 'vitest';
import { click, expectAccessible, heading, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { closingPopup } from '../support/browser/sdk-page.js';
import { startSite } from '../support/browser/site.js';
import { seedOfAllKinds } from '../support/people/clients.js';
import { logIn, pat, profile, robin } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
import { startMailServer } from '../support/servers/mail.js';

const newPage = sharedChromium();
const follow = (page, name) => page.getByRole('link', { name }).first().click();

test('a new user registers an app, pastes its snippet, logs in, sees it in Metrics, and removes the app', {
  timeout: 120_000,
}, async () => {
  const name = '=SUM(1) <b>"Quotes"</b>';
  let snippet;
  const site = await startSite((_request, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(snippet),
  );
  const [provider, page] = await Promise.all([
    startProvider({ seed: null, consoleAccess: 'anyone' }),
    newPage({ permissions: ['clipboard-read', 'clipboard-write'] }),
  ]);
  const arriveAt = async (title) => {
    await heading(page, title);
    await expectAccessible(page);
  };

  await page.goto(provider.url);
  await arriveAt('Login with Foyer');
  await follow(page, 'App Console');
  await follow(page, 'Create an account');
  await page.getByLabel('Name').fill(name);
  await signInAs(page, robin, { remember: true });
  await arriveAt('Set up a company');
  await page.getByLabel('Company name').fill(name);
  await page.keyboard.press('Enter');
  await arriveAt('App Console');
  await follow(page, 'Register New Application');
  await arriveAt('Register New Application');
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Privacy Notice URL').fill('https://app.test/privacy');
  await page
    .getByLabel('Logo')
    .setInputFiles({ name: 'big.png', mimeType: 'image/png', buffer: Buffer.alloc(5 * 1024 * 1024 + 1) });
  await click(page, 'Save');
  expect(await page.getByLabel('Logo').evaluate((input) => input.validationMessage)).toContain('over 5 MB');
  const buffer = await sharp({ create: { width: 2400, height: 300, channels: 3, background: 'orange' } })
    .png()
    .toBuffer();
  await page.getByLabel('Logo').setInputFiles({ name: 'logo.png', mimeType: 'image/png', buffer });
  await click(page, 'Save');
  await follow(page, 'Add a web client');

  await page.getByLabel('Allowed JavaScript Origins 1').fill('https://app.test/oops');
  await page.getByRole('button', { name: 'Add Another' }).first().click();
  await page.keyboard.type(`${site.url}/`);
  await page.keyboard.press('Enter');
  await page.getByText('An origin is only').waitFor();
  await expectAccessible(page);
  await page.getByLabel('Allowed JavaScript Origins 1').fill('');
  await page.keyboard.press('Enter');
  await page.getByText('Snippet for your page').click();
  await arriveAt(name);
  await page.locator('details').getByRole('button', { name: 'Copy' }).click();
  await page.getByText('Copied').waitFor();
  snippet = await page.evaluate(() => navigator.clipboard.readText());

  const app = await page.context().newPage();
  await app.goto(site.url);
  const [popup] = await Promise.all([app.waitForEvent('popup'), click(app, 'Login with Foyer')]);
  await popup.waitForFunction(() => document.querySelector('img.logo')?.naturalHeight === 150);
  expect((await popup.locator('img.logo').boundingBox()).height).toBeLessThanOrEqual(50);
  await closingPopup(popup, () => click(popup, 'Allow'));
  await app.getByText(`Hello, ${name}`).waitFor();
  const { access_token } = await app.evaluate(() => foyer.Login.retrieveToken());

  await follow(page, 'Your Account');
  await follow(page, 'Connected apps');
  await page.getByText('Your name and email address').waitFor();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Remove' }).click();
  await page.getByText('No app is connected').waitFor();
  expect((await profile(provider, access_token)).body.error).toBe('invalid_token');

  await follow(page, 'App Console');
  await follow(page, name);
  await follow(page, 'Metrics');
  await page.getByText('Show as a table').click();
  expect(await page.locator('tbody tr').first().locator('td').allTextContents()).toEqual(['1', '1', '1', '0', '1']);
  await page.getByText('invalid_token').waitFor();
  await expectAccessible(page);
});

test('the remaining pages of the account and the console are accessible', { timeout: 120_000 }, async () => {
  const [provider, page] = await Promise.all([startProvider(), newPage()]);
  await logIn(provider);
  await page.goto(`${provider.url}/account`);
  await signInAs(page, pat);
  await heading(page, 'Your Account');
  const trails = [
    ['/account'],
    ['/account/security'],
    ['/account/email'],
    ['/account/password'],
    ['/account/data'],
    ['/account/delete'],
    ['/console', 'Company settings'],
    ['/console', 'Acme Shop'],
    ['/console', 'Acme Shop', 'Show Secret'],
    ['/console', 'Acme Shop', 'Edit shop-android'],
    ['/console', 'Acme Shop', 'Delete shop-tv'],
    ['/console', 'Acme Shop', 'Add a native client'],
  ];
  for (const [path, ...links] of trails) {
    await page.goto(provider.url + path);
    for (const link of links) await Promise.all([page.waitForEvent('load'), follow(page, link)]);
    await expectAccessible(page);
  }
});

test('every kind’s card, the folded settings, a preset and the hints are accessible', {
  timeout: 120_000,
}, async () => {
  const seed = seedOfAllKinds({ defaultScopes: ['profile'] }, ({ shop }) => Object.assign(shop, { firstParty: true }));
  const [provider, page] = await Promise.all([startProvider({ seed, maxRefreshTotalLife: '365d' }), newPage()]);
  await logIn(provider, { scope: 'openid roles' });
  await page.goto(`${provider.url}/console`);
  await signInAs(page, pat);
  await follow(page, 'Acme Shop');

  await follow(page, 'Add a web client');
  await page.getByText('More settings').press('Enter');
  await page.getByLabel('Access token life').fill('forever');
  await page.locator('textarea').fill('{');
  await click(page, 'Save');
  await page.getByText('Use a time from').waitFor();
  await expectAccessible(page);
  await follow(page, 'Cancel');

  await follow(page, 'Link to Alexa');
  await page.getByLabel('Vendor ID').fill('M2ABCDEFGHIJKL');
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'Alexa account linking' }).waitFor();
  await page.getByText('Snippet for oidc-client-ts').click();
  await expectAccessible(page);

  await follow(page, 'Metrics');
  await page.getByText('Scopes were left out').waitFor();
  await expectAccessible(page);
});

test('a password is reset from a mail that came by SMTP', async () => {
  const smtp = await startMailServer();
  const [provider, page] = await Promise.all([startProvider({ smtpUrl: `smtp://127.0.0.1:${smtp.port}` }), newPage()]);
  await page.goto(`${provider.url}/account`);
  await follow(page, 'Forgot your password?');
  await page.getByLabel('Email address').fill(pat.email);
  await expectAccessible(page);
  await click(page, 'Send link');
  await heading(page, 'Check your mail');
  await page.setContent((await smtp.next()).html);
  await follow(page, 'Choose a new password');
  await page.getByLabel('New password').fill('a brand new garden gate');
  await expectAccessible(page);
  await click(page, 'Save password');
  await heading(page, 'Your password is changed');
  await expectAccessible(page);
  await follow(page, 'Continue');
  await heading(page, 'Your Account');
});
