import type { FastifyReply } from 'fastify';
import { auditOperator } from '../../operator/deps.js';
import { listOperatorsEndpoints } from '../../operator/registry/notices.js';
import { waitingReviews } from '../../operator/review/decisions.js';
import { overviewOf } from '../../operator/support/overview.js';
import { DAY } from '../../platform/clock.js';
import { MAX_BACKUP_AGE_IN_DAYS } from '../../platform/limits.js';
import { SetupError } from '../../platform/setup-error.js';
import { sendPage } from '../web/send.js';
import { reports } from './done.js';
import type { OperatorRouters, OperatorVisit } from './guards.js';
import { type Concern, OverviewPage } from './views/overview.js';

const { finish, shellOf } = reports({
  sent: 'The mail server took the test mail. See that it arrives, and not as spam.',
  written: 'The test mail was written into the mail folder, since no mail server is set.',
});

export function addOverviewRoutes({ staff, admins }: OperatorRouters): void {
  staff.get('/admin', (visit) => show(visit));
  admins.post('/admin/test-mail', async (visit, form) => {
    const { deps } = visit;
    const typed = form.text('email');
    try {
      await deps.hosting.sendTestMail(typed);
    } catch (error) {
      if (!(error instanceof SetupError)) throw error;
      return show(visit, { typed, problem: error.message });
    }
    await auditOperator(deps, 'doctor --mail-to');
    return finish(visit, '/admin', deps.hosting.mailFolder ? 'written' : 'sent');
  });
}

async function show(visit: OperatorVisit, testMail?: { typed: string; problem: string }): Promise<FastifyReply> {
  const overview = await overviewOf(visit.deps);
  const concerns = visit.user.adminRole === 'admin' ? await concernsOf(visit, overview.backedUpAt) : [];
  if (overview.stuckMails > 0)
    concerns.unshift({
      title: `Mails that keep failing: ${overview.stuckMails}`,
      detail: 'Reset links may not be arriving. The log says why, and so does a test mail.',
    });
  return sendPage(
    visit,
    <OverviewPage shell={shellOf(visit)} overview={overview} concerns={concerns} testMail={testMail} />,
    testMail ? 400 : 200,
  );
}

/** What only an admin can mend. */
async function concernsOf({ deps, text }: OperatorVisit, backedUpAt: number | undefined): Promise<Concern[]> {
  const isBackupDue = deps.hosting.seesBackups && (backedUpAt ?? 0) < deps.clock.now() - MAX_BACKUP_AGE_IN_DAYS * DAY;
  const backup = {
    title: backedUpAt ? `The last backup is from ${text.format.date(backedUpAt)}` : 'No backup is on record',
    detail: 'Run "foyer backup FILE" every day, and keep a copy of the master key in another place.',
  };
  const waiting = await waitingReviews(deps);
  const reviews = {
    title: waiting === 1 ? '1 review is waiting' : `${text.format.number(waiting)} reviews are waiting`,
    detail: 'Developers have asked for verification, or for your scopes.',
    to: '/admin/reviews',
  };
  const troubled = (await listOperatorsEndpoints(deps)).filter(({ off, failingSince }) => off || failingSince);
  return [
    ...troubled.map(({ id, url, off }) => ({
      title: `Notices to ${new URL(url).host} ${off ? 'are switched off' : 'keep failing'}`,
      detail: 'That system is not hearing what happens to accounts.',
      to: `/admin/notices/${id}`,
    })),
    ...(waiting > 0 ? [reviews] : []),
    ...(isBackupDue ? [backup] : []),
    ...deps.hosting.risks().map((detail) => ({ title: 'A setting needs a look', detail })),
  ];
}
