import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runFoyer, serve } from '../support/command.js';
import { byCheck, diagnose } from '../support/doctor.js';
import { call, DAY } from '../support/people/flows.js';
import { startProvider, temporaryFolder } from '../support/provider.js';
import { startLoopbackServer } from '../support/servers/loopback-server.js';
import { startMailServer } from '../support/servers/mail.js';

const start = (options) => startProvider({ seed: null, ...options });

test('the exit code is 1 for a failure, and for a warning only with --strict', async () => {
  const data = temporaryFolder();
  const { url } = await serve(['--data', data]);
  const doctor = (flags, env) => runFoyer(['doctor', '--data', data, '--public-url', url, ...flags], { env });
  expect(await doctor([])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^ok +clock.*Failed: 0. Warnings: 2/ms),
  });
  expect((await doctor(['--strict'])).code).toBe(1);
  expect(await doctor([], { FOYER_SIGNUP: 'closed' })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^failed +variables .*Did you mean FOYER_SIGN_UP/m),
  });
});

test('settings that are refused hide neither each other nor the other checks', async () => {
  const provider = await start();
  const env = {
    FOYER_PORT: `${provider.port}`,
    FOYER_DATABASE_URL: 'mysql://root:hunter2@127.0.0.1/db',
    FOYER_SMTP_URL_FILE: 'smtp://u:hunter2@127.0.0.1',
    FOYER_SEED: 'missing.yaml',
  };
  const { code, stdout } = await runFoyer(['doctor', '--json', ...provider.flags], { env });
  expect(code).toBe(1);
  expect(byCheck(JSON.parse(stdout))).toMatchObject({
    settings: expect.stringMatching(/^failed: --database-url.*\nfailed: .*SMTP_URL_FILE.*\nfailed: .*missing.yaml/),
    database: 'skipped: It needs a valid --database-url.',
    'public-url': expect.stringMatching(/^ok/),
    mail: 'skipped: It needs a valid --smtp-url.',
  });
});

test('files that every user can read are named, with the command that closes them', async () => {
  const provider = await start();
  const [key, secret] = ['master.key', 'smtp'].map((name) => join(provider.data, name));
  writeFileSync(secret, 'smtp://127.0.0.1:1');
  for (const path of [key, secret]) chmodSync(path, 0o644);
  const { files } = await diagnose(provider, {}, { FOYER_SMTP_URL_FILE: secret });
  expect(files).toMatch(new RegExp(`^failed: .*chmod o-rwx "${key}"\nwarning: .*chmod o-rwx "${secret}"$`));
});

test('a damaged database fails', async () => {
  const data = temporaryFolder();
  writeFileSync(join(data, 'foyer.db'), 'no database'.repeat(100));
  expect((await diagnose({ data })).database).toMatch(/^failed: .*restore a backup/i);
});

test('a backup counts, until it is over a week old', async () => {
  const provider = await start();
  await runFoyer(['backup', join(temporaryFolder(), 'copy.db'), ...provider.flags]);
  expect((await diagnose(provider)).backup).toMatch(/^ok/);
  await provider.sql('update installation set backed_up_at = ?', Date.now() - 9 * DAY * 1000);
  expect((await diagnose(provider)).backup).toMatch(/^warning: The last one is 9 days old.*foyer backup/);
});

test("a server's clock that is off fails, and so do rows from the future", async () => {
  const provider = await start();
  provider.advance(-3600);
  expect((await diagnose(provider)).clock).toMatch(/^failed: The time of the server is 3\d{3} s behind.*NTP/);
  await provider.server.close();
  await provider.sql('update keys set created_at = ?', Date.now() + DAY * 1000);
  expect((await diagnose(provider)).clock).toMatch(/^failed: .*still to come/);
});

test('mail fails on a wrong password, a refused recipient, or no server where one is needed', async () => {
  const [provider, mailbox] = [await start(), await startMailServer({ password: 'right' })];
  const smtpUrl = (password) => `smtp://foyer:${password}@127.0.0.1:${mailbox.port}`;
  const mailTo = 'you@example.test';
  mailbox.refusal = 550;
  expect((await diagnose(provider, { smtpUrl: smtpUrl('hunter2') })).mail).toMatch(/^failed: .*password/);
  expect((await diagnose(provider, { smtpUrl: smtpUrl('right'), mailTo })).mail).toMatch(/^failed: .*550/);
  for (const flags of [{ mailTo }, { emailVerification: 'required' }])
    expect((await diagnose(provider, flags)).mail).toMatch(/^failed: .*Set --smtp-url/);
  await provider.sql("insert into outbox (id, sealed, attempts, due_at) values ('a', 'b', 3, ?)", provider.now * 2);
  expect((await diagnose(provider, { smtpUrl: smtpUrl('right') })).mail).toMatch(/^ok.*\nwarning: .*queue: 1/);
});

test('the server tells a stranger nothing, and one who replays a challenge nothing readable', async () => {
  const [provider, other] = [await start(), await start()];
  const askWith = async (challenge) =>
    (await call(provider, '/auth/doctor', { headers: challenge && { 'foyer-challenge': challenge } })).body;
  const challengeOf = ({ server }) => server.deps.keys.sign('foyer-challenge', 'any');
  for (const challenge of [undefined, 'a.b', challengeOf(other)]) expect(await askWith(challenge)).toEqual({});
  const answer = await askWith(challengeOf(provider));
  expect(Object.keys(answer)).toEqual(['sealed']);
  expect(Buffer.from(answer.sealed, 'base64url').toString()).not.toContain('127.0.0.1');
});

test.each([
  [500, 'answers 500'],
  [404, 'answers 404'],
  [undefined, 'gives no answer'],
])('a /readyz with the status %s fails', async (status, words) => {
  const publicUrl = await startLoopbackServer((request, response) => {
    if (request.url !== '/readyz') response.end(JSON.stringify({ issuer: publicUrl }));
    else if (status) response.writeHead(status).end();
    else response.destroy();
  });
  const said = await diagnose({ data: temporaryFolder() }, { publicUrl });
  expect(said['public-url']).toContain(`failed: ${publicUrl}/readyz ${words}`);
});
