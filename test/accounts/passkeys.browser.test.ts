import { decodeJwt } from 'jose';
import { expect, test } from 'vitest';
import { click, expectAccessible, heading, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { closingPopup, sdkSite } from '../support/browser/sdk-page.js';
import { startSite } from '../support/browser/site.js';
import { serve } from '../support/command.js';
import { enrol } from '../support/people/authenticator.js';
import { authorizePath, exchange, openAs, pat } from '../support/people/flows.js';
import { PASSKEY_ORIGIN, Passkey } from '../support/people/passkey.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider, temporaryFolder } from '../support/provider.js';

const newPage = sharedChromium();

async function underLocalhost(provider) {
  const url = `http://localhost:${provider.port}`;
  await provider.restartInPlace({ publicUrl: url, seed: null });
  return url;
}

async function addAuthenticator(page, credentials = []) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('WebAuthn.enable');
  const options = {
    protocol: 'ctap2',
    transport: 'internal',
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: true,
  };
  const { authenticatorId } = await devTools.send('WebAuthn.addVirtualAuthenticator', { options });
  const send = (command, values) => devTools.send(`WebAuthn.${command}`, { authenticatorId, ...values });
  for (const credential of credentials) await send('addCredential', { credential });
  return send;
}

/** The virtual authenticator answers an autofill request at once, so tests of the button have to switch that off. */
const withoutAutofill = (page) =>
  page.context().addInitScript(() => {
    if (window.PublicKeyCredential && !location.hash.includes('autofill'))
      PublicKeyCredential.isConditionalMediationAvailable = async () => false;
  });

async function addPasskey(page, url) {
  await withoutAutofill(page);
  await page.goto(`${url}/account/security/new-passkey`);
  const authenticator = await addAuthenticator(page);
  await signInAs(page, pat);
  await page.getByLabel('Name').fill('My <phone>');
  await expectAccessible(page);
  await click(page, 'Create passkey');
  await page.getByText('Your passkey is ready').waitFor();
  return authenticator;
}

test('a passkey is added, signs in by button and by autofill, is shown after a reset, renamed and removed', {
  timeout: 120_000,
}, async () => {
  const [provider, site, page] = await Promise.all([startProvider(), startSite(), newPage()]);
  const url = await underLocalhost(provider);
  const authenticator = await addPasskey(page, url);
  const onDevice = async () => (await authenticator('getCredentials')).credentials;
  await expectAccessible(page);
  expect(await provider.newMail()).toMatchObject([{ to: pat.email, subject: 'A passkey was added' }]);

  const redirect_uri = `${site.url}/cb`;
  await page.goto(url + authorizePath({ scope: 'openid', prompt: 'login', redirect_uri }));
  await expectAccessible(page);
  await page.check('[name=remember]');
  const [sent] = await Promise.all([page.waitForRequest(/\/ap\/passkey/), click(page, 'Use a passkey')]);
  await page.waitForURL(/\/cb/);
  const { id_token } = (await exchange(provider, new URL(page.url()).searchParams.get('code'), { redirect_uri })).body;
  expect([decodeJwt(id_token).amr, await provider.sql('select remembered from sessions')]).toEqual([
    ['swk', 'mfa'],
    [{ remembered: 1 }],
  ]);

  // The same answer again, with the counter put back as a synced passkey would have it.
  await provider.sql('update passkeys set counter = 0');
  const replay = await page.request.post(sent.url(), {
    form: Object.fromEntries(new URLSearchParams(sent.postData())),
    maxRedirects: 0,
  });
  expect(replay.status()).toBe(400);

  await page.context().clearCookies();
  await page.goto(`${url}/account#autofill`, { waitUntil: 'commit' });
  await heading(page, 'Your Account');

  await (await new Visitor(provider).open('/ap/forgot')).submit({ email: pat.email });
  await page.goto((await provider.newMail())[0].link);
  await page.getByLabel('New password').fill('a brand new garden gate');
  await click(page, 'Save password');
  await page.getByText('My <phone>').waitFor();
  await expectAccessible(page);

  await page.getByRole('link', { name: 'Review passkeys' }).click();
  await page.getByRole('link', { name: 'My <phone>' }).click();
  await page.getByLabel('Name').fill('Laptop');
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Laptop' }).click();
  const [credential] = await onDevice();
  await click(page, 'Remove');
  await page.getByText('The passkey is removed').waitFor();
  expect(await provider.newMail()).toContainEqual(expect.objectContaining({ subject: 'A passkey was removed' }));
  await expect.poll(onDevice).toEqual([]);

  // Another device, which has not heard of the removal yet.
  await authenticator('addCredential', { credential });
  await page.context().clearCookies();
  await page.goto(`${url}/account`);
  await click(page, 'Use a passkey');
  await page.getByText('That passkey was not accepted').waitFor();
  await expect.poll(onDevice).toEqual([]);
});

test("the device is not told to forget a passkey that may be another service's on the same host", async () => {
  const provider = await startProvider({ publicUrl: PASSKEY_ORIGIN });
  const foreign = Object.assign(new Passkey(), { userHandle: Buffer.from('f'.repeat(32)).toString('base64url') });
  const page = await foreign.useOn(await new Visitor(provider).open('/account'));
  expect([page.status, page.html.includes('data-signal')]).toEqual([400, false]);
});

test("a passkey works inside the SDK's popup, needs no code, and needs the device to verify its user", async () => {
  const html = (script) =>
    `<script src="${script.replace('127.0.0.1', 'localhost')}"></script><script>foyer.Login.setClientId('shop-web')</script>`;
  const { provider, page, origin, authorize, answers, popupOf } = await sdkSite(newPage, { html, host: '127.0.0.1' });
  const { credentials } = await (await addPasskey(page, await underLocalhost(provider)))('getCredentials');
  await enrol(provider, pat);
  await page.goto(origin);
  const popup = await popupOf(() => authorize({ scope: 'profile:user_id' }));
  await heading(popup, 'Sign in');
  const authenticator = await addAuthenticator(popup, credentials);

  await authenticator('setResponseOverrideBits', { isBadUV: true });
  await click(popup, 'Use a passkey');
  await popup.getByText('That passkey was not accepted').waitFor();
  await authenticator('setResponseOverrideBits', { isBadUV: false });
  await closingPopup(popup, () => click(popup, 'Use a passkey'));
  expect((await answers())[0]).toHaveProperty('access_token');
});

test('under an IP address passkeys are hidden, and start-up says why', async () => {
  const provider = await startProvider();
  const security = await openAs(provider, pat, '/account/security');
  for (const page of [security, await new Visitor(provider).open('/account')])
    expect(page.html).not.toMatch(/data-passkey|Passkeys|webauthn/);
  expect((await security.visitor.open('/account/security/new-passkey')).status).toBe(404);
  const plainHttp = await startProvider({ publicUrl: 'http://login.test', insecureHttp: 'allow' });
  expect((await new Visitor(plainHttp).open('/account')).html).not.toContain('data-passkey');
  await (await serve(['--data', temporaryFolder()])).waitFor(
    /Passkeys are off, because browsers refuse them under an IP address/,
  );
});

test('the pages of the authenticator app and of logout are accessible', async () => {
  const [provider, page] = await Promise.all([startProvider(), newPage()]);
  await page.goto(`${provider.url}/account/security/authenticator`);
  await signInAs(page, pat);
  await page.getByRole('img', { name: 'QR code' }).waitFor();
  await expectAccessible(page);
  await page.goto(`${provider.url}/ap/logout`);
  await expectAccessible(page);

  const { nextCode } = await enrol(provider, pat);
  await page.goto(`${provider.url}/account`);
  await signInAs(page, pat);
  await page.getByLabel('Authenticator code').fill(nextCode());
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await heading(page, 'Your Account');
});

test('an account takes no more than 20 passkeys', async () => {
  const [provider, page] = await Promise.all([startProvider(), newPage()]);
  const url = await underLocalhost(provider);
  for (let count = 0; count < 19; count++)
    await provider.sql(
      "insert into passkeys select ?, id, 'Old', '', 0, 0, null from users where email = ?",
      `older-${10 + count}`,
      pat.email,
    );
  await (await addPasskey(page, url))('clearCredentials');
  await page.goto(`${url}/account/security/new-passkey`);
  await click(page, 'Create passkey');
  await page.getByRole('alert').filter({ hasText: '20' }).waitFor();
  expect(await provider.count('passkeys')).toBe(20);
});
