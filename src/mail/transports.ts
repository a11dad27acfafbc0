import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SendMailOptions } from 'nodemailer';
import { reasonOf } from '../platform/setup-error.js';
import type { Message } from './letters.js';
import { type SmtpServer, withSmtp } from './smtp.js';
import { MailFailure } from './smtp-failure.js';

export interface Sender {
  name: string;
  address: string;
}

/** `id` stays the same across attempts, so that a mail delivered twice can be recognised. */
export type Transport = (id: string, message: Message) => Promise<void>;

function mailOf(from: Sender, id: string, { to, language = 'en', ...content }: Message): SendMailOptions {
  return {
    ...content,
    from,
    // As an object, the address is never parsed as a list.
    to: { name: '', address: to },
    messageId: `<${id}@${from.address.split('@').at(-1)}>`,
    headers: { 'auto-submitted': 'auto-generated', 'content-language': language },
  };
}

export function smtpTransport(server: SmtpServer, from: Sender, stopping?: AbortSignal): Transport {
  return (id, message) => withSmtp(server, (client) => client.sendMail(mailOf(from, id, message)), stopping);
}

export function folderTransport(folder: string, from: Sender): Transport {
  return async (id, message) => {
    const { createTransport } = await import('nodemailer');
    const written = await createTransport({ streamTransport: true, buffer: true, newline: 'windows' }).sendMail(
      mailOf(from, id, message),
    );
    const path = join(folder, `${new Date().toISOString().replace(/[-:]/g, '')}-${id.slice(0, 8)}`);
    try {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeFile(`${path}.part`, written.message as Buffer, { mode: 0o600, flush: true });
      await rename(`${path}.part`, `${path}.eml`);
    } catch (error) {
      throw new MailFailure(`Cannot write into ${folder}: ${reasonOf(error)}. Mend that, or set --smtp-url.`);
    }
  };
}
