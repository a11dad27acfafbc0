import { expect, test } from 'vitest';
import { serve } from '../support/command.js';
import { pat, zoe } from '../support/flows.js';
import { startMailServer } from '../support/mail.js';
import { startProvider, temporaryFolder } from '../support/provider.js';
import { startSite } from '../support/site.js';
import { Visitor } from '../support/visitor.js';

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
  const whileQueued = JSON.stringify(await provider.dump());

  await provider.restart({ smtpUrl });
  const smtp = await startMailServer({ port: down.port });
  provider.advance(300);
  await provider.server.background.mail.run();
  expect(smtp.mails).toHaveLength(1);
  expect(whileQueued + provider.logs.join('')).not.toContain(smtp.mails[0].link.slice(-64));
});

test('a mail server that never answers hangs no page', async () => {
  const silent = await startSite();
  const provider = await startProvider({ smtpUrl: `smtp://127.0.0.1:${silent.port}` });
  for (const user of [pat, zoe]) expect((await askForReset(provider, user)).title).toBe('Check your mail');
  expect(await provider.count('outbox')).toBe(2);
  silent.server.close();
  silent.server.closeAllConnections();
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
