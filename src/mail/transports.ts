import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SendMailOptions } from 'nodemailer';
import { SECOND } from '../platform/clock.js';
import { isLoopbackHost } from '../platform/loopback.js';
import type { Message } from './letters.js';

export interface Sender {
  name: string;
  address: string;
}

/** `id` stays the same across attempts, so that a mail delivered twice can be recognised. */
export type Transport = (id: string, message: Message) => Promise<void>;

function mailOf(from: Sender, id: string, { to, ...content }: Message): SendMailOptions {
  return {
    ...content,
    from,
    // As an object, the address is never parsed as a list.
    to: { name: '', address: to },
    messageId: `<${id}@${from.address.split('@').at(-1)}>`,
    headers: { 'auto-submitted': 'auto-generated' },
  };
}

export function smtpTransport(smtpUrl: string, from: Sender): Transport {
  const url = new URL(smtpUrl);
  // A password must not fall back to plain text when someone on the path strips STARTTLS.
  const defaults = {
    requireTLS: Boolean(url.password) && !isLoopbackHost(url.hostname),
    connectionTimeout: 10 * SECOND,
    greetingTimeout: 10 * SECOND,
    socketTimeout: 30 * SECOND,
  };
  for (const [name, value] of Object.entries(defaults))
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  return async (id, message) => {
    const { createTransport } = await import('nodemailer');
    await createTransport(url.href).sendMail(mailOf(from, id, message));
  };
}

export function folderTransport(folder: string, from: Sender): Transport {
  return async (id, message) => {
    const { createTransport } = await import('nodemailer');
    const written = await createTransport({ streamTransport: true, buffer: true, newline: 'windows' }).sendMail(
      mailOf(from, id, message),
    );
    const path = join(folder, `${new Date().toISOString().replace(/[-:]/g, '')}-${id.slice(0, 8)}`);
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(`${path}.part`, written.message as Buffer, { mode: 0o600, flush: true });
    await rename(`${path}.part`, `${path}.eml`);
  };
}
