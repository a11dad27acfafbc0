import { EventEmitter, once } from 'node:events';
import { simpleParser } from 'mailparser';
import { generate } from 'selfsigned';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';

export async function parseMail(source) {
  const { to, from, subject, text, html, headers } = await simpleParser(source);
  return {
    to: to.value[0].address,
    from: from.value[0],
    subject,
    text,
    html,
    headers,
    link: /^https?:\S+$/m.exec(text)?.[0],
  };
}

/** Options for a server with STARTTLS as Debian's Postfix comes: a certificate of its own, for another name. */
export async function selfSignedTls() {
  const pems = await generate([{ name: 'commonName', value: 'box' }], { keyType: 'ec', algorithm: 'sha256' });
  return { cert: pems.cert, key: pems.private, disabledCommands: [] };
}

/**
 * A real SMTP server on loopback. Set `refusal` to have it answer each recipient with that code, or a function of the
 * address. Other options are those of smtp-server: see `selfSignedTls`.
 */
export async function startMailServer({ port = 0, host = '127.0.0.1', password, ...options } = {}) {
  const arrivals = new EventEmitter();
  const mailbox = { mails: [], refusal: undefined };
  const server = new SMTPServer({
    authOptional: !password,
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: (auth, _session, done) =>
      auth.password === password ? done(null, { user: auth.username }) : done(new Error('No')),
    onRcptTo({ address }, _session, done) {
      const responseCode = typeof mailbox.refusal === 'function' ? mailbox.refusal(address) : mailbox.refusal;
      done(responseCode && Object.assign(new Error(`No mail for ${address}`), { responseCode }));
    },
    async onData(stream, session, done) {
      mailbox.mails.push({
        ...(await parseMail(stream)),
        envelope: session.envelope.rcptTo.map(({ address }) => address),
        greeting: session.hostNameAppearsAs,
        isEncrypted: session.secure,
      });
      done();
      arrivals.emit('mail');
    },
    ...options,
  });
  // A client that refuses the certificate is no fault of the test's.
  server.on('error', () => undefined);
  await once(server.listen(port, host), 'listening');
  const close = () => new Promise((done) => server.close(done));
  onTestFinished(close);
  return Object.assign(mailbox, {
    port: server.server.address().port,
    close,
    async next() {
      if (mailbox.mails.length === 0) await once(arrivals, 'mail');
      return mailbox.mails.shift();
    },
  });
}
