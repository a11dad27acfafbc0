import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { succeed } from '../support/operator.js';
import { blog, DAY, logIn, signUp, zoe } from '../support/people/flows.js';
import { asAdmin, asSupport, olga, seedWithAdmins } from '../support/people/operators.js';
import { startProvider, temporaryFolder } from '../support/provider.js';

const textsOf = (page, selector) => page.dom.querySelectorAll(selector).map(({ text }) => text.trim());

test('it counts the sign-ins and new users of 30 days, and ranks the apps', async () => {
  const provider = await startProvider({ seed: seedWithAdmins() });
  await logIn(provider, {}, { client: blog });
  provider.advance(30 * DAY);
  await logIn(provider, {}, { client: blog });
  await logIn(provider);
  provider.advance(DAY);
  await logIn(provider, {}, { user: zoe });
  await signUp(provider);

  const page = await asSupport(provider);
  expect(textsOf(page, '.chart strong')).toEqual(['3', '1']);
  expect(textsOf(page, 'a.row strong')).toEqual(['Acme Shop 2', 'Acme Blog 1']);
});

test('it names unsafe settings and a missing backup, to admins alone', async () => {
  const provider = await startProvider({ seed: seedWithAdmins(), passwordMinLength: 8 });
  const { text } = await asAdmin(provider);
  expect(text).toMatch(/as short as 8 characters[\s\S]*No --smtp-url/);
  expect((await asSupport(provider)).text).toContain('Nothing needs your attention');
  expect(text.includes('No backup is on record')).toBe(inject('database') === 'sqlite');
  if (inject('database') !== 'sqlite') return;

  await succeed(provider, 'backup', join(temporaryFolder(), 'backup.db'));
  expect((await asAdmin(provider)).text).not.toContain('backup');
  provider.advance(8 * DAY);
  expect((await asAdmin(provider)).text).toContain('The last backup is from');
});

test('a test mail is sent, or its failure is named, as is mail that is stuck', async () => {
  const provider = await startProvider({ seed: seedWithAdmins() });
  const page = await asAdmin(provider);
  expect((await page.press('Send a test mail', { email: 'no address' })).text).toContain('needs one address');
  expect((await page.press('Send a test mail')).text).toContain('was written into the mail folder');
  expect(await provider.newMail()).toMatchObject([{ to: olga.email, subject: 'Test mail from Foyer' }]);

  await provider.restart({ seed: seedWithAdmins(), smtpUrl: `smtp://127.0.0.1:${await freePort()}` });
  await signUp(provider);
  for (let round = 0; round < 2; round++) {
    provider.advance(60);
    await provider.server.background.mail.run();
  }
  const failed = await (await asAdmin(provider)).press('Send a test mail');
  expect(failed.text).toMatch(/The test mail was not sent\. .*(refused|listens)[\s\S]*Mails that keep failing: 1/);
});
