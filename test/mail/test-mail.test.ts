import { once } from 'node:events';
import { createServer, Socket } from 'node:net';
import os from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readSettings } from '../../src/server/settings/settings.js';
import { checkMailServer, sendTestMail } from '../../src/server/test-mail.js';
import { selfSignedTls, startMailServer } from '../support/servers/mail.js';

/** On loopback, but not by a name that Foyer takes for this machine. */
const ELSEWHERE = '127.0.0.2';
const TO = 'pat@example.test';

const refusing = (responseCode) => (_what, _session, done) =>
  done(Object.assign(new Error(`5.7.1 Not ${TO}`), { responseCode }));

async function startRawServer(onConnection) {
  const server = createServer(onConnection).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return { server, smtpUrl: `smtp://127.0.0.1:${server.address().port}` };
}

test('the check signs in and sends nothing, and the test mail arrives', async () => {
  const smtp = await startMailServer({ password: 'hunter22', ...(await selfSignedTls()) });
  const settings = readSettings({ smtpUrl: `smtp://foyer:hunter22@LocalHost:${smtp.port}`, brandName: 'Harbor' });
  await checkMailServer(settings);
  expect(smtp.mails).toEqual([]);
  await sendTestMail(settings, ` ${TO} `);
  expect(smtp.mails).toMatchObject([{ envelope: [TO], subject: 'Test mail from Harbor', isEncrypted: true }]);
  await expect(sendTestMail(settings, 'pat')).rejects.toThrow('needs one address');
});

test('smtps:// is encrypted from the start', async () => {
  const smtp = await startMailServer({ secure: true, ...(await selfSignedTls()) });
  await sendTestMail(readSettings({ smtpUrl: `smtps://127.0.0.1:${smtp.port}` }), TO);
  expect(smtp.mails).toMatchObject([{ isEncrypted: true }]);
});

test('smtp://localhost finds a server that listens on port 25 alone', async () => {
  const [smtp, closed] = [await startMailServer(), await startMailServer()];
  await closed.close();
  // The test may not own the real ports.
  const standIns = { 25: smtp.port, 587: closed.port };
  const { connect } = Socket.prototype;
  const redirect = vi.spyOn(Socket.prototype, 'connect').mockImplementation(function (port, ...rest) {
    return connect.call(this, standIns[port] ?? port, ...rest);
  });
  onTestFinished(() => redirect.mockRestore());
  await sendTestMail(readSettings({ smtpUrl: 'smtp://localhost' }), TO);
  expect(smtp.mails).toHaveLength(1);
});

test('with no mail server, both say so', async () => {
  await expect(checkMailServer(readSettings({}))).rejects.toThrow('Set --smtp-url');
  await expect(sendTestMail(readSettings({}), TO)).rejects.toThrow('Set --smtp-url');
});

test.each([
  ['smtp://foyer:hunter22@HOST', { password: 'other' }, /refused the user or the password \(535\).*percent-encoded/],
  ['smtp://HOST', { password: 'other' }, /wants a sign-in or TLS first \(530\)/],
  ['smtps://HOST', {}, /does not speak TLS from the start.*Use smtp:/],
  ['smtp://foyer:hunter22@HOST', { host: ELSEWHERE }, /would not start TLS/],
  ['smtp://HOST', { host: ELSEWHERE, hasTls: true }, /self-signed.*NODE_EXTRA_CA_CERTS/],
  ['smtp://HOST?tls.rejectUnauthorized=true', { hasTls: true }, /self-signed/],
  ['smtp://HOST?greetingTimeout=1', { hasTls: true, secure: true }, /no greeting.*smtps:/],
  ['smtp://HOST', { onMailFrom: refusing(553) }, /refused the sender \(553 5\.7\.1\).*--mail-from/],
  ['smtp://HOST', { onRcptTo: refusing(554) }, /refused the recipient \(554 5\.7\.1\)/],
  ['smtp://HOST', { onConnect: (session, done) => refusing(554)(null, session, done) }, /turned Foyer away \(554/],
])(
  '%s at a server with %j fails with its cause, and gives nothing away',
  async (url, { hasTls, ...options }, cause) => {
    const smtp = await startMailServer({ ...options, ...(hasTls && (await selfSignedTls())) });
    const smtpUrl = url.replace('HOST', `${options.host ?? '127.0.0.1'}:${smtp.port}`);
    const error = await sendTestMail(readSettings({ smtpUrl }), TO).catch((error) => error);
    expect(error).toMatchObject({ name: 'SetupError', message: expect.stringMatching(cause) });
    expect(error.message).not.toMatch(/hunter22|pat@/);
    expect(smtp.mails).toEqual([]);
  },
);

test('a port with another protocol, or with nothing, is named as that', async () => {
  const { server, smtpUrl } = await startRawServer((socket) => socket.resume().end('* OK IMAP ready\r\n'));
  await expect(checkMailServer(readSettings({ smtpUrl }))).rejects.toThrow('does not speak SMTP');
  await new Promise((closed) => server.close(closed));
  await expect(checkMailServer(readSettings({ smtpUrl }))).rejects.toThrow('refused the connection');
});

test.each([
  ['3f2a9c', 'https://login.example.test', 'login.example.test'],
  ['3f2a9c', 'https://192.0.2.7', '[192.0.2.7]'],
  ['web1.example.test', 'https://login.example.test', 'web1.example.test'],
])('a machine named %s, serving %s, greets as %s', async (machine, publicUrl, greeting) => {
  const smtp = await startMailServer();
  const hostname = vi.spyOn(os, 'hostname').mockReturnValue(machine);
  onTestFinished(() => hostname.mockRestore());
  await sendTestMail(readSettings({ smtpUrl: `smtp://127.0.0.1:${smtp.port}`, publicUrl }), TO);
  expect(smtp.mails).toMatchObject([{ greeting }]);
});

test('a relay that greets after 45 s is waited for', async () => {
  const { server, smtpUrl } = await startRawServer();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const checked = checkMailServer(readSettings({ smtpUrl })).catch((error) => error);
  const [socket] = await once(server, 'connection');
  await new Promise(setImmediate);
  vi.advanceTimersByTime(45_000);
  socket.on('error', () => undefined).on('data', () => socket.write('250 OK\r\n'));
  socket.write('220 Ready\r\n');
  expect(await checked).toBeUndefined();
  socket.destroy();
});

test.each([
  'smtp://localhost:12/hunter22@127.0.0.1:1',
  'smtp://localhost:12?hunter=22@127.0.0.1:1',
  'smtps://localhost:12#hunter22@127.0.0.1:1',
  'smtp://user:pa@localhost/hunter22@127.0.0.1',
])('%s, whose password is not percent-encoded, is refused as a setting', (smtpUrl) => {
  expect(() => readSettings({ smtpUrl })).toThrow(/^(?!.*(localhost|hunter)).*password percent-encoded/);
});

test("an @ in a query's value works, and the host, which might be part of a password, is then not named", async () => {
  const smtp = await startMailServer({ password: 'hunter@22', authOptional: true });
  const host = `127.0.0.1:${smtp.port}`;
  const urls = [`smtp://${host}?name=a@b`, `smtp://foyer:hunter@22@${host}?user=a@b`];
  for (const smtpUrl of urls) await sendTestMail(readSettings({ smtpUrl }), TO);
  expect(smtp.mails).toHaveLength(2);
  await smtp.close();
  for (const smtpUrl of urls)
    await expect(checkMailServer(readSettings({ smtpUrl }))).rejects.toThrow('server in --smtp-url refused the conn');
});
