import { expect, test } from 'vitest';
import { click, expectAccessible, heading, PHONE, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { olga, seedWithAdmins } from '../support/people/operators.js';
import { startProvider } from '../support/provider.js';

const newPage = sharedChromium();
const LONG = 'a'.repeat(40);

test('on a phone, an admin adds an API, a provider and a key, and finds that in the audit record', {
  timeout: 120_000,
}, async () => {
  const [foyer, page] = await Promise.all([
    startProvider({ seed: seedWithAdmins() }),
    newPage({ ...PHONE, permissions: ['clipboard-read', 'clipboard-write'] }),
  ]);
  const follow = (name) => page.getByRole('link', { name }).first().click();
  const arriveAt = async (title) => {
    await heading(page, title);
    await expectAccessible(page);
  };
  const fill = async (values) => {
    for (const [name, value] of Object.entries(values)) await page.fill(`[name=${name}]`, value);
  };
  const copied = async () => {
    await click(page, 'Copy');
    await page.getByText('Copied').waitFor();
    return page.evaluate(() => navigator.clipboard.readText());
  };

  await page.goto(`${foyer.url}/admin/scopes/new`);
  await signInAs(page, olga);
  await arriveAt('Add a scope');
  await fill({ name: `${LONG}:read`, description: 'See your files' });
  await click(page, 'Save');
  await follow('Add an API');
  await fill({ name: 'Files', url: `https://${LONG}.example.test/files` });
  await page.getByLabel('See your files').check();
  await arriveAt('Add an API');
  await click(page, 'Save');
  await arriveAt('Admin');

  await follow('Providers');
  await follow('Add a provider');
  await fill({ name: 'Corp ID', id: LONG, issuer: 'http://127.0.0.1:9', clientId: 'foyer' });
  await click(page, 'Save');
  await page.getByText('Check the marked field').waitFor();
  await arriveAt('Add a provider');
  await fill({ clientSecret: 'for-local-use-only' });
  await click(page, 'Save');
  await arriveAt('Admin');
  expect(await copied()).toBe(`${foyer.url}/ap/providers/${LONG}/callback`);

  await follow('Keys');
  await follow('Make a key');
  await fill({ name: 'deploy' });
  await page.getByLabel('Write Login requests').check();
  await page.getByLabel('Read Users').check();
  await arriveAt('Make an admin key');
  await click(page, 'Continue');
  await arriveAt('Make this key?');
  await click(page, 'Make the key');
  await arriveAt('Your new key');
  expect(await copied()).toMatch(/^foyer_admin_\w{64}$/);
  await follow('Done');
  await arriveAt('Admin');

  await follow('Audit');
  await page.getByLabel('Event').selectOption('Done on an admin page');
  await click(page, 'Filter');
  await page.getByRole('link', { name: 'Clear' }).waitFor();
  await arriveAt('Admin');
  expect(await page.locator('.events li').count()).toBe(4);
});
