import { expect, test } from 'vitest';
import { setAdminRole } from '../../src/operator/admins.js';
import { uploadOf } from '../../src/operator/transfer/uploads.js';
import { requireUser } from '../../src/operator/users.js';
import { readSettings } from '../../src/server/settings/settings.js';
import { startServer } from '../../src/server/start.js';
import { samples, workbookOf } from '../support/exports.js';
import { afterSignIn, PASSWORD } from '../support/importing.js';
import { openAs } from '../support/people/flows.js';
import { asAdmin, seedWithAdmins } from '../support/people/operators.js';
import { startProvider } from '../support/provider.js';

const kim = { email: 'kim@example.test', password: 'lantern-otter-maple-73' };
const CSV = `email,name,password,shoe size\n${kim.email},Kim,${kim.password},38\nbroken,<b>No</b>,${kim.password},1\npat@example.test,,${kim.password},2\n`;

const upload = (form, content, name = 'users.csv') => form.press('Check the file', { file: new File([content], name) });
const figuresOf = (page) =>
  page.dom.querySelectorAll('.figures div').map(({ structuredText }) => structuredText.replace('\n', ' '));
const canSignIn = async (provider) => (await openAs(provider, kim, '/account')).title === 'Your Account';

async function settled({ visitor }, base = '') {
  let page;
  await expect
    .poll(async () => {
      page = await visitor.open(`${base}/admin/import/latest`);
      return page.headers.get('refresh');
    })
    .toBeNull();
  return page;
}

async function checked(content = CSV) {
  const provider = await startProvider({ seed: seedWithAdmins() });
  const form = await asAdmin(provider, '/admin/import');
  return { provider, form, page: await settled(await upload(form, content)) };
}

test('a dry run shows what would happen, and the import can be started and watched from another node', async () => {
  const { provider, page } = await checked();
  expect(figuresOf(page)).toEqual(['To add 1', 'Already there 1', 'Refused 1']);
  expect(page.text).toMatch(/"shoe size" is ignored[\s\S]*Line 3\nThe email address is not like/);
  expect(await canSignIn(provider)).toBe(false);

  const { data, databaseUrl } = provider;
  const other = await startServer(readSettings({ port: 0, data, databaseUrl, logLevel: 'silent' }), {
    clock: { now: () => provider.now },
  });
  try {
    const form = page.dom.querySelector('main form');
    form.setAttribute('action', other.url + form.getAttribute('action'));
    await page.submit({}, { button: 'Import 1 user', headers: { origin: other.url } });
    expect(figuresOf(await settled(page, other.url))).toEqual(['Added 1', 'Already there 1', 'Refused 1']);
  } finally {
    await other.close();
  }
  expect(await canSignIn(provider)).toBe(true);
  expect(JSON.stringify(await provider.dump())).not.toContain(kim.password);
});

const menuOf = (page, label) =>
  page.dom
    .querySelectorAll('.menu label')
    .find(({ text }) => text === label)
    .getAttribute('for');
const again = async (page, values) => settled(await page.press('Check again', values));

test('a status has to be mapped with its menu before anything can be imported', async () => {
  const { provider, page } = await checked(`Mail to,Kunde,Frozen,status\n${kim.email},K-1,yes,trial\n`);
  expect(page.title).toBe('Say how to read the file');
  expect(page.text).not.toMatch(/Import 1|--map/);
  expect(page.dom.querySelector('details[open]').text).toContain('Mail to');
  const columns = { 'Mail to': 'email', Kunde: 'account_id', Frozen: 'disabled', '“trial” in status': 'unconfirmed' };
  const mapped = await again(
    page,
    Object.fromEntries(Object.entries(columns).map(([label, to]) => [menuOf(page, label), to])),
  );
  expect(mapped.text).toMatch(/1 disabled, 1 unconfirmed, 1 without a password[\s\S]*id: K-1/);
  expect((await page.press('Check again')).text).toContain('another dry run since');
  await settled(await mapped.press('Import 1 user'));
  expect(await provider.sql('select external_id, email_verified from users where disabled_at is not null')).toEqual([
    { external_id: 'K-1', email_verified: 0 },
  ]);
});

test('the word to import holds only for the dry run that was shown', async () => {
  const { provider, page } = await checked();
  await again(page, { update: 'on' });
  expect((await page.press('Import')).text).toContain('checked again since');
  expect(await canSignIn(provider)).toBe(false);
});

test("Firebase's parameters are asked for, a password can be tried, and neither is shown or stored readably", async () => {
  const { files, hashConfig } = samples.Firebase;
  const { provider, page } = await checked(files[0]);
  expect((await page.press('Check again', { hash_config: 'rounds: 8' })).text).toContain('lacks base64_signer_key');
  const trial = { try_email: 'ida@example.test', try_password: PASSWORD };
  const ready = await again(await again(page, { hash_config: hashConfig }), trial);
  expect(ready.text).toContain('The password matches');
  const seen = String(ready.dom) + JSON.stringify(await provider.dump());
  for (const secret of [PASSWORD, /key: (.{20})/.exec(hashConfig)[1]]) expect(seen).not.toContain(secret);
  await settled(await ready.press('Import 5 users'));
  expect(await afterSignIn(provider, 'ida@example.test')).toBe('Your Account');
});

test('it takes a gzipped export with its hashes, and a sheet of a workbook', async () => {
  const { provider, form, page } = await checked(
    await workbookOf({ A: [['email'], ['a@example.test']], B: [['email'], ['b@example.test']] }),
  );
  expect((await again(page, { sheet: 'B' })).text).toContain('b@example.test');
  const [file, second_file] = samples.Auth0.files.map((content) => new File([content], 'export'));
  await settled(
    await (await settled(await form.press('Check the file', { file, second_file }))).press('Import 5 users'),
  );
  expect(await afterSignIn(provider, 'ida@example.test')).toBe('Your Account');
});

test('a file that cannot be read, or none, gets its cause', async () => {
  const { page, form } = await checked('just,some\nwords,here\n');
  expect(page.text).toMatch(/users.csv has no header with an "email" column.* Nothing was changed/);
  expect((await upload(form, '')).text).toContain('Choose a file that is not empty');
  expect((await form.submit({ csrf: 'forged', file: new File([CSV], 'a.csv') }, { button: 'Check' })).status).toBe(403);
});

test.for([
  ['it is cancelled', ({ page }) => page.press('Cancel'), 'It was cancelled'],
  ['the server restarts', ({ provider }) => provider.restartInPlace({ seed: seedWithAdmins() }), 'The server stopped'],
  ['another file is uploaded', ({ form }) => upload(form, 'email,name\n', 'other.csv'), 'other.csv'],
])('a checked file is not imported once %s', async ([_name, happen, said]) => {
  const state = await checked();
  await happen(state);
  await state.page.press('Import');
  expect((await settled(state.page)).text).toContain(said);
  expect(await canSignIn(state.provider)).toBe(false);
});

test('an import that was asked for adds nobody once its admin has lost the role', async () => {
  const { provider, page } = await checked();
  const { deps } = provider.server;
  const olga = await requireUser(deps, 'olga');
  await setAdminRole(deps, olga, 'support');
  await deps.store.imports.setNextStep(page.field('id').getAttribute('value'), 'import');
  await expect.poll(async () => (await uploadOf(deps, olga)).problem).toContain('Your access changed');
  expect(await canSignIn(provider)).toBe(false);
});
