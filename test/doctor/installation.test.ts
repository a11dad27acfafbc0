import { copyFileSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, runFoyer } from '../support/command.js';
import { byCheck, diagnose } from '../support/doctor.js';
import { startProvider } from '../support/provider.js';
import { startMailServer } from '../support/servers/mail.js';
import { newStorage } from '../support/servers/storage.js';

const FORMAT_1 = join(ROOT, 'test/fixtures/format-1');
const filesIn = (folder) =>
  readdirSync(folder).map((name) => [name, statSync(join(folder, name)).mode, readFileSync(join(folder, name), 'hex')]);

test('a sound installation passes, sends one mail when asked, and is left as it was', async () => {
  const mailbox = await startMailServer({ password: 'hunter2' });
  const provider = await startProvider();
  const env = { FOYER_PORT: `${provider.port}`, FOYER_SMTP_URL: `smtp://foyer:hunter2@127.0.0.1:${mailbox.port}` };
  const before = await provider.dump();

  const { code, stdout, stderr } = await runFoyer(['doctor', '--json', ...provider.flags], { env });
  expect([code, stderr, mailbox.mails]).toEqual([0, '', []]);
  const isWell = expect.stringMatching(/^ok: .*$/);
  expect(byCheck(JSON.parse(stdout))).toEqual({
    settings: isWell,
    variables: isWell,
    files: isWell,
    database: expect.stringMatching(provider.databaseUrl ? /^ok: PostgreSQL \d.*(directly|pooler).*$/ : /^ok: SQLite/),
    'master-key': isWell,
    backup: expect.stringMatching(provider.databaseUrl ? /^skipped: .*pg_dump/ : /^warning: None is on record/),
    'public-url': isWell,
    certificate: expect.stringMatching(/^skipped/),
    proxy: 'ok: There is none: requests reach Foyer directly.',
    clock: expect.any(String),
    mail: isWell,
  });

  const sent = await runFoyer(['doctor', '--mail-to', 'you@example.test', ...provider.flags], { env });
  expect(sent).toMatchObject({ code: 0, stdout: expect.stringMatching(/^ok +mail +The mail server took a mail/m) });
  expect(mailbox.mails.map(({ to }) => to)).toEqual(['you@example.test']);
  expect(await provider.dump()).toEqual(before);
});

test('a database in the first format is read, and not migrated', async () => {
  const storage = await newStorage();
  if (storage.databaseUrl) await storage.sql(readFileSync(join(FORMAT_1, 'postgres.sql'), 'utf8'));
  else copyFileSync(join(FORMAT_1, 'foyer.db'), join(storage.data, 'foyer.db'));
  copyFileSync(join(FORMAT_1, 'master.key'), join(storage.data, 'master.key'));
  const before = [await storage.dump(), filesIn(storage.data)];
  expect(await diagnose(storage)).toMatchObject({
    database: expect.stringMatching(/^ok: .*in format 1/),
    'master-key': expect.stringMatching(/^ok/),
  });
  expect([await storage.dump(), filesIn(storage.data)]).toEqual(before);
});

test('where there is no installation, none is made', async () => {
  const storage = await newStorage();
  const said = await diagnose({ ...storage, data: join(storage.data, 'new') });
  expect(said.database).toMatch(/^failed: .*(no database|no Foyer installation).*start/);
  expect(said['public-url']).toMatch(/^failed: Cannot reach .*Start "foyer serve"/);
  expect(readdirSync(storage.data)).toEqual([]);
  if (storage.databaseUrl) expect(await storage.dump()).toEqual({});
});

test('a wrong or missing master key, and a newer format, each fail', async () => {
  const provider = await startProvider({ seed: null });
  await provider.server.close();
  const files = filesIn(provider.data);
  expect((await diagnose(provider, { masterKey: 'hunter2-'.repeat(5) }))['master-key']).toMatch(/^failed: .*is wrong/);
  expect(filesIn(provider.data)).toEqual(files);
  rmSync(join(provider.data, 'master.key'));
  expect((await diagnose(provider))['master-key']).toMatch(/^failed: .*is missing/);
  expect(readdirSync(provider.data)).not.toContain('master.key');
  await provider.sql('update installation set format = 99');
  expect((await diagnose(provider)).database).toMatch(/^failed: .*newer release/);
});

test('a database that takes no logins fails: read-only, or copied away', async () => {
  const provider = await startProvider({ seed: null });
  await provider.server.close();
  await provider.sql(
    provider.databaseUrl
      ? `alter database ${provider.name} set default_transaction_read_only = on`
      : 'update installation set copied_away_at = 1',
  );
  expect((await diagnose(provider)).database).toMatch(/^failed: .*(is read-only|copied to PostgreSQL)/);
});
