// Where the nodes send notices, logout tokens and mail.
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { decodeJwt } from 'jose';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { Webhook } from 'standardwebhooks';
import type { Post } from '../model/post.js';
import { NOTICE_SECRET } from './seed.js';

export interface Inbox {
  url: string;
  smtpUrl: string;
  close(): Promise<void>;
}

async function receive(post: Post, request: IncomingMessage): Promise<void> {
  const body = await text(request);
  const endpoint = request.url?.slice(1);
  if (endpoint === 'logout') {
    const { sid, jti } = decodeJwt(new URLSearchParams(body).get('logout_token') ?? '');
    return post.arrived(`logout ${sid}`, String(jti));
  }
  const headers = request.headers as Record<string, string>;
  const { type, data } = new Webhook(NOTICE_SECRET).verify(body, headers) as {
    type: string;
    data: Record<string, string>;
  };
  post.arrived(`notice ${endpoint} ${type} ${data.account_id ?? data.user_id}`, String(headers['webhook-id']));
}

export async function openInbox(post: Post): Promise<Inbox> {
  const web = createServer((request, response) =>
    receive(post, request).then(
      () => response.writeHead(204).end(),
      () => response.writeHead(400).end(),
    ),
  );
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData: (stream, _session, done) =>
      simpleParser(stream).then((mail) => {
        post.arrived(`mail ${mail.to.text} ${mail.subject}`, mail.messageId, /^http:\S+$/m.exec(mail.text)?.[0]);
        done();
      }, done),
  });
  // A killed node hangs up in mid-sentence.
  smtp.on('error', () => undefined);
  await Promise.all([web.listen(0, '127.0.0.1'), smtp.listen(0, '127.0.0.1')].map((one) => once(one, 'listening')));
  return {
    url: `http://127.0.0.1:${(web.address() as AddressInfo).port}`,
    smtpUrl: `smtp://127.0.0.1:${(smtp.server.address() as AddressInfo).port}`,
    async close() {
      web.close().closeAllConnections();
      await new Promise<void>((done) => smtp.close(done));
    },
  };
}
