import { once } from 'node:events';
import { expect, test } from 'vitest';
import { queueMail } from '../../src/mail/outbox.js';
import { startSite } from '../support/browser/site.js';
import { serve } from '../support/command.js';
import { pat, zoe } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider, temporaryFolder } from '../support/provider.js';
import { selfSignedTls, startMailServer } from '../support/servers/mail.js';

const askForReset = async (provider, { email }) => (await new Visitor(provider).open('/ap/forgot')).submit({ email });

test('mail goes through SMTP, with a password, in text and HTML, and the brand stays text', async () => {
  const smtp = await startMailServer({ password: 'p@ss word' });
  const brandName = 'Zoë "<b>&", Ltd';
  const provider = await startProvider({
    smtpUrl: `smtp://foyer:p%40ss%20word@127.0.0.1:${smtp.port}`,
    mailFrom: 'login@host.test',
    brandName,
    publicUrl: 'http://localhost/id',
  });
  await (await new Visitor(provider).open('/id/ap/forgot')).submit({ email: pat.email });
  const mail = await smtp.next();
  expect(mail).toMatchObject({
    envelope: [pat.email],
    from: { name: brandName, address: 'login@host.test' },
    subject: 'Reset your password',
  });
  expect(mail.link).toMatch(/^http:\/\/localhost\/id\/ap\/reset\?token=\w{64}$/);
  expect(mail.html).toContain(`href="${mail.link}"`);
  expect(mail.html).not.toContain('<b>');
  expect(await provider.newMail()).toEqual([]);
  expect(await provider.count('outbox')).toBe(0);
});

test('a mail server that is down loses no mail, also across a restart, and the queue gives no link away', async () => {
  const down = await startMailServer();
  await down.close();
  const smtpUrl = `smtp://127.0.0.1:${down.port}`;
  const provider = await startProvider({ smtpUrl });
  expect((await askForReset(provider, pat)).title).toBe('Check your mail');
  await provider.server.background.mail.run();
  expect(provider.logs.join('')).toContain('It will be tried again');
  expect(provider.logs.join('')).toContain('refused the connection');
  const whileQueued = JSON.stringify(await provider.dump());

  await provider.restart({ smtpUrl });
  const smtp = await startMailServer({ port: down.port });
  provider.advance(300);
  await provider.server.background.mail.run();
  expect(smtp.mails).toHaveLength(1);
  expect(whileQueued + provider.logs.join('')).not.toContain(smtp.mails[0].link.slice(-64));
});

test('a mail server that never answers hangs no page, and no stop', async () => {
  const silent = await startSite();
  const connected = once(silent.server, 'connection');
  const provider = await startProvider({ smtpUrl: `smtp://127.0.0.1:${silent.port}` });
  for (const user of [pat, zoe]) expect((await askForReset(provider, user)).title).toBe('Check your mail');
  await connected;
  await provider.server.close();
  expect(provider.logs.join('')).toContain('Foyer stopped before the mail server');
  expect(await provider.count('outbox')).toBe(2);
});

test('a mail server on this machine may have a self-signed certificate', async () => {
  const smtp = await startMailServer(await selfSignedTls());
  const provider = await startProvider({ smtpUrl: `smtp://localhost:${smtp.port}` });
  await askForReset(provider, pat);
  await provider.server.background.mail.run();
  expect(smtp.mails).toMatchObject([{ to: pat.email, isEncrypted: true }]);
});

/** A server that answers `code` for every mailbox at full.test, and a provider with mails queued for those. */
async function startWithFailingMail(code, count) {
  const asked = [];
  const smtp = await startMailServer();
  smtp.refusal = (address) => asked.push(address) && address.endsWith('@full.test') && code;
  const provider = await startProvider({ smtpUrl: `smtp://127.0.0.1:${smtp.port}` });
  const queue = (to) => queueMail(provider.server.deps, { to, letter: { kind: 'passwordChanged' } });
  for (let index = 0; index < count; index++) await queue(`user${index}@full.test`);
  await provider.server.background.mail.run();
  return { provider, smtp, asked, queue };
}

test('a fresh mail goes before 15 that keep being put off', async () => {
  const { provider, smtp, asked, queue } = await startWithFailingMail(452, 15);
  expect(asked.splice(0)).toHaveLength(15);
  await provider.server.background.mail.stop();
  provider.advance(60);
  await queue(pat.email);
  await provider.restart({ smtpUrl: `smtp://127.0.0.1:${smtp.port}` });
  await provider.server.background.mail.run();
  expect(asked[0]).toBe(pat.email);
  expect(smtp.mails).toHaveLength(1);
  expect(provider.logs.join('')).toContain('put off the recipient (452)');
  expect(provider.logs.join('')).not.toContain('full.test');
});

test.each([
  [450, 4],
  [550, 1],
])('a mail that keeps getting %i is dropped after %i days', async (code, days) => {
  const { provider } = await startWithFailingMail(code, 1);
  const queuedAfter = async (seconds) => {
    provider.advance(seconds);
    await provider.server.background.mail.run();
    return provider.count('outbox');
  };
  expect(await queuedAfter(days * 86_400 - 600)).toBe(1);
  expect(await queuedAfter(600)).toBe(0);
  expect(provider.logs.join('')).toContain('It is dropped');
});

test('no mail is dropped while the server itself takes none', async () => {
  const { provider } = await startWithFailingMail(421, 1);
  provider.advance(30 * 86_400);
  await provider.server.background.mail.run();
  expect(await provider.count('outbox')).toBe(1);
});

test.each([451, 550])('a recipient refused with %i is tried again', async (refusal) => {
  const smtp = Object.assign(await startMailServer(), { refusal });
  const provider = await startProvider({ smtpUrl: `smtp://127.0.0.1:${smtp.port}` });
  await askForReset(provider, pat);
  await provider.server.background.mail.run();
  smtp.refusal = undefined;
  provider.advance(2);
  await provider.server.background.mail.run();
  expect(smtp.mails.map(({ to }) => to)).toEqual([pat.email]);
});

test('with no mail server, start-up says where mail is written', async () => {
  const data = temporaryFolder();
  expect((await (await serve(['--data', data])).waitFor(/\.eml files into ([^"]+)/))[1]).toBe(`${data}/mail`);
});
