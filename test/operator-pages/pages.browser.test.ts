import { expect, test } from 'vitest';
import { click, expectAccessible, heading, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { demo } from '../support/command.js';

const newPage = sharedChromium();

test("the demo's user is an admin, who finds someone, lifts their wait and imports a file, on accessible pages", async () => {
  const [running, page] = await Promise.all([demo(), newPage()]);
  const follow = (name) => page.getByRole('link', { name }).first().click();
  await page.goto(`${running.url}/admin`);
  await signInAs(page, running.account);
  await page.getByText('1 review is waiting').waitFor();
  expect(await page.locator('.chart rect:not(.zero)').count()).toBeGreaterThan(50);
  await expectAccessible(page);

  await follow('Users');
  await page.getByLabel('Find a user').fill('kowalski liam');
  await click(page, 'Search');
  await page.getByText('1 match').waitFor();
  await expectAccessible(page);
  await follow('Liam Kowalski');
  await page.getByText('What keeps them out').waitFor();
  await expectAccessible(page);
  await click(page, 'Lift the wait');
  await page.getByText('They can try again now').waitFor();
  await follow('Change role');
  await heading(page, 'What they may do');
  await expectAccessible(page);

  await page.goto(`${running.url}/admin/import`);
  const buffer = Buffer.from('email,password,frozen\nkim@example.test,lantern-otter-maple-73,no\nbroken,x,no\n');
  await page.getByLabel('File', { exact: true }).setInputFiles({ name: 'users.csv', mimeType: 'text/csv', buffer });
  await click(page, 'Check the file');
  await heading(page, 'Say how to read the file');
  await expectAccessible(page);
  await page.getByLabel('frozen').selectOption('Disabled, if set');
  await click(page, 'Check again');
  await heading(page, 'The dry run is over');
  await expectAccessible(page);
  await click(page, 'Import 1 user');
  await heading(page, 'The import is done');
});
