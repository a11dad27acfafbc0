import type { SmtpServer } from '../mail/smtp.js';
import { folderTransport, type Sender, smtpTransport, type Transport } from '../mail/transports.js';
import { mailFolderOf, type Settings } from './settings/settings.js';

export function smtpServerOf({ smtpUrl }: Settings, publicUrl: string): SmtpServer | undefined {
  return smtpUrl ? { url: smtpUrl, publicHost: new URL(publicUrl).hostname } : undefined;
}

/** The way that the settings give mail: a mail server, or else the data folder. */
export function transportOf(settings: Settings, publicUrl: string, stopping?: AbortSignal): Transport {
  const { hostname } = new URL(publicUrl);
  const domain = /^[\d.]+$|^\[/.test(hostname) ? 'localhost' : hostname;
  const sender: Sender = { name: settings.brandName, address: settings.mailFrom ?? `no-reply@${domain}` };
  const server = smtpServerOf(settings, publicUrl);
  return server ? smtpTransport(server, sender, stopping) : folderTransport(mailFolderOf(settings), sender);
}
