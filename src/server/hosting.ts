import type { Hosting } from '../http/requests/deps.js';
import type { Transport } from '../mail/transports.js';
import { transportOf } from './mail-route.js';
import { risksIn } from './risks.js';
import { mailFolderOf, type Settings } from './settings/settings.js';

export function hostingOf(settings: Settings, url: string, transport: Transport | undefined): Hosting {
  return {
    risks: () => risksIn(settings, url),
    seesBackups: !settings.databaseUrl?.postgres,
    mailFolder: settings.smtpUrl ? undefined : mailFolderOf(settings),
    async sendTestMail(to) {
      const { deliverTestMail } = await import('./test-mail.js');
      await deliverTestMail(transport ?? transportOf(settings, url), settings.brandName, to);
    },
  };
}
