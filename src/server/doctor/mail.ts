import { mailFolderOf } from '../settings/settings.js';
import { checkMailServer, sendTestMail } from '../test-mail.js';
import { type Check, failed, ok, warning } from './check.js';
import { ifAvailable } from './evidence.js';

export const mailCheck: Check = {
  name: 'mail',
  needs: ['smtpUrl', 'mailFrom'],
  async run({ settings, mailTo, database }) {
    if (!settings.smtpUrl && mailTo === undefined) {
      const verdict = settings.emailVerification === 'required' ? failed : warning;
      return [verdict(`Mail is not sent, but written into ${mailFolderOf(settings)}. Set --smtp-url.`)];
    }
    await (mailTo === undefined ? checkMailServer(settings) : sendTestMail(settings, mailTo));
    const stuck = (await ifAvailable(database()))?.stuckMails;
    return [
      ok(
        mailTo === undefined
          ? 'The mail server lets Foyer in. Add --mail-to ADDRESS to send a mail.'
          : `The mail server took a mail for ${mailTo}. See that it arrives, and not as spam.`,
      ),
      ...(stuck ? [warning(`Mails that keep failing are in the queue: ${stuck}. The server's log says why.`)] : []),
    ];
  },
};
