import { setImmediate as nextTurn } from 'node:timers/promises';
import { audit } from '../../access/audit.js';
import { inTransaction, type RuleDeps } from '../../access/deps.js';
import { warnEach } from '../../access/mailing.js';
import { DAY, HOUR } from '../../platform/clock.js';
import type { NoticeEndpoint, OffCause } from '../../store/notices/endpoints.js';
import type { NoticeState } from '../../store/notices/queue.js';

/** For each recipient: of those that wait, and again of those that have failed. */
const MAX_UNDELIVERED = 100_000;
const TRIMMED_AT_ONCE = 2000;

/** What waited for it stays in its log as failed, and its company or the admins are mailed. */
export function switchEndpointOff(outer: RuleDeps, endpoint: NoticeEndpoint, cause: OffCause): Promise<void> {
  return inTransaction(outer, async (deps) => {
    const { noticeEndpoints, notices, applications, companies, users } = deps.store;
    const { id, applicationId } = endpoint;
    if (!(await noticeEndpoints.switchOff(endpoint, cause, deps.clock.now()))) return;
    await notices.failPending(id);
    await audit(deps, 'notices-switched-off', { subject: applicationId ?? id });
    const application = applicationId === null ? undefined : await applications.find(applicationId);
    const readers = application
      ? await companies.members(application.companyId)
      : (await users.admins()).filter(({ adminRole }) => adminRole === 'admin');
    await warnEach(
      deps,
      readers.filter(({ disabled }) => !disabled),
      application ? { kind: 'noticesOff', applicationId: application.id } : { kind: 'operatorsNoticesOff' },
    );
  });
}

/** A long backlog is borne while it is being worked off, as after an import. */
export async function boundBacklogs(
  deps: RuleDeps,
  isStopped: () => boolean,
  most: number = MAX_UNDELIVERED,
): Promise<void> {
  const { notices, noticeEndpoints } = deps.store;
  const trim = async (recipient: string, state: NoticeState): Promise<void> => {
    while (!isStopped() && (await notices.trim(recipient, state, most, TRIMMED_AT_ONCE)) > 0) await nextTurn();
  };
  for (const { recipient, state } of await notices.crowded(most)) {
    const endpoint = state === 'pending' ? await noticeEndpoints.find(recipient) : undefined;
    if (!endpoint) await trim(recipient, state);
    else {
      const now = deps.clock.now();
      const isBehind = (await notices.due(recipient, now - DAY, 1)).length > 0;
      if (!isBehind && now - (endpoint.failingSince ?? now) < HOUR) continue;
      await switchEndpointOff(deps, endpoint, 'failing');
      await trim(recipient, 'failed');
    }
  }
}
