// Tries the mail settings as the server would use them, with no database.

import { type SmtpServer, withSmtp } from '../mail/smtp.js';
import type { Transport } from '../mail/transports.js';
import { checkEmail } from '../platform/email-address.js';
import { randomId } from '../platform/random.js';
import { reasonOf, SetupError } from '../platform/setup-error.js';
import { smtpServerOf, transportOf } from './mail-route.js';
import { publicUrlOf, type Settings } from './settings/settings.js';

const TEXT = 'This is a test from Foyer. Its mail reaches you, and there is nothing to do.';

function requireSmtpServer(settings: Settings): SmtpServer {
  const server = smtpServerOf(settings, publicUrlOf(settings));
  if (server) return server;
  throw new SetupError('No mail server is set, so mail is only written into the data folder. Set --smtp-url.');
}

function asSetupError(failure: unknown): never {
  throw new SetupError(reasonOf(failure));
}

/** Connects, starts TLS and signs in. It sends nothing. */
export async function checkMailServer(settings: Settings): Promise<void> {
  await withSmtp(requireSmtpServer(settings), (client) => client.verify()).catch(asSetupError);
}

/** Resolves once the mail server has taken the mail. */
export async function sendTestMail(settings: Settings, to: string): Promise<void> {
  requireSmtpServer(settings);
  await deliverTestMail(transportOf(settings, publicUrlOf(settings)), settings.brandName, to);
}

export async function deliverTestMail(transport: Transport, brandName: string, to: string): Promise<void> {
  const address = checkEmail(to).value;
  if (!address) throw new SetupError('A test mail needs one address to go to, such as you@example.com.');
  const message = { to: address, subject: `Test mail from ${brandName}`, text: TEXT, html: `<p>${TEXT}</p>` };
  await transport(randomId(), message).catch(asSetupError);
}
