import { isIPv4, Socket } from 'node:net';
import os from 'node:os';
import type { Transporter } from 'nodemailer';
import { MINUTE } from '../platform/clock.js';
import { isLoopbackHost } from '../platform/loopback.js';
import { mayHaveSpilledPassword } from '../platform/url-password.js';
import { isConnectionRefused, MailFailure, smtpFailureOf } from './smtp-failure.js';

/** Some relays hold their greeting back for half a minute, to shake off spammers. */
const PATIENCE = MINUTE;

type Work = (client: Transporter) => Promise<unknown>;

export interface SmtpServer {
  url: string;
  /** The `hostname` of Foyer's public URL. */
  publicHost: string;
}

/** Runs `work` on a new connection, and throws a `MailFailure`. `stopping` ends only the wait for a greeting. */
export async function withSmtp(server: SmtpServer, work: Work, stopping?: AbortSignal): Promise<void> {
  const url = withDefaults(server);
  const name = (): string => (mayHaveSpilledPassword(server.url) ? 'in --smtp-url' : url.host);
  try {
    await converse(url, name(), work, stopping).catch((error) => {
      // Without a port 587 is meant, but a mail server as a system installs it listens on 25 alone.
      if (url.port || url.protocol !== 'smtp:' || !isLocal(url) || !isConnectionRefused(error)) throw error;
      url.port = '25';
      return converse(url, name(), work, stopping);
    });
  } catch (error) {
    throw error instanceof MailFailure ? error : smtpFailureOf(error, name());
  }
}

async function converse(url: URL, name: string, work: Work, stopping?: AbortSignal): Promise<void> {
  const { createTransport } = await import('nodemailer');
  const socket = new Socket();
  const stopped = new MailFailure(`Foyer stopped before the mail server ${name} had answered.`);
  const giveUp = (): void => {
    if (socket.bytesRead === 0 && (socket.connecting || !socket.pending)) socket.destroy(stopped);
  };
  if (stopping?.aborted) throw stopped;
  stopping?.addEventListener('abort', giveUp);
  try {
    // Nodemailer binds only a socket of its own to a local address.
    await work(createTransport({ url: url.href, socket: url.searchParams.has('localAddress') ? undefined : socket }));
  } finally {
    stopping?.removeEventListener('abort', giveUp);
  }
}

function isLocal(url: URL): boolean {
  return isLoopbackHost(url.hostname.toLowerCase());
}

/** What the URL's own query says is left as it is. */
function withDefaults({ url: text, publicHost }: SmtpServer): URL {
  const url = new URL(text);
  const defaults = {
    // A password must not fall back to plain text when someone on the path strips STARTTLS.
    requireTLS: Boolean(url.password) && !isLocal(url),
    // Loopback has no such path, and a local mail server comes with a self-signed certificate.
    ...(isLocal(url) && { 'tls.rejectUnauthorized': false }),
    name: greetingName(publicHost),
    connectionTimeout: PATIENCE,
    greetingTimeout: PATIENCE,
    socketTimeout: PATIENCE,
  };
  for (const [name, value] of Object.entries(defaults))
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  return url;
}

/** RFC 5321, 4.1.4: a full domain name, or failing that an address literal. A container's name is neither. */
function greetingName(publicHost: string): string {
  const name = [os.hostname(), publicHost].find((host) => host.includes('.') && !isIPv4(host));
  if (name) return name;
  if (publicHost.startsWith('[')) return publicHost.replace('[', '[IPv6:');
  return `[${isIPv4(publicHost) ? publicHost : '127.0.0.1'}]`;
}
