import { EventEmitter, once } from 'node:events';
import { simpleParser } from 'mailparser';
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

/** A real SMTP server on loopback. Set `refusal` to have it answer each recipient with that code. */
export async function startMailServer({ port = 0, password } = {}) {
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
    onRcptTo: (_address, _session, done) =>
      done(mailbox.refusal && Object.assign(new Error('No'), { responseCode: mailbox.refusal })),
    async onData(stream, session, done) {
      mailbox.mails.push({
        ...(await parseMail(stream)),
        envelope: session.envelope.rcptTo.map(({ address }) => address),
      });
      done();
      arrivals.emit('mail');
    },
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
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
