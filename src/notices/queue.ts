import { type Clock, DAY } from '../platform/clock.js';
import { randomId } from '../platform/random.js';
import type { Notice } from '../store/notices/queue.js';
import type { Store } from '../store/store.js';

export const appNoticeTypes = [
  'authorization.removed',
  'account.deleted',
  'account.disabled',
  'account.enabled',
  'profile.changed',
  'test',
] as const;

export type NoticeType = (typeof appNoticeTypes)[number] | 'account.created' | 'authorization.granted' | 'logout';

/** How long a notice stays in the log, whatever became of it. */
export const NOTICE_LIFE: number = 30 * DAY;

export interface QueueDeps {
  store: Store;
  clock: Clock;
  /** Says that a notice was queued, so that it need not wait for the next round. */
  wakeDispatcher(): void;
}

export interface NewNotice extends Partial<Pick<Notice, 'userId' | 'accountId' | 'applicationId' | 'sid'>> {
  type: NoticeType;
  /** One that is off is sent nothing, but finds it in its log. */
  to: { id: string; off?: object };
}

let made = 0;

/** By the time and then by a count, so that what one process queues keeps its order. */
function newNoticeId(now: number): string {
  made = (made + 1) % 2 ** 32;
  return now.toString(16).padStart(12, '0') + made.toString(16).padStart(8, '0') + randomId().slice(0, 12);
}

/** In the caller's transaction, so they are sent exactly when what they report has happened. */
export async function queueNotices({ store, clock, wakeDispatcher }: QueueDeps, notices: NewNotice[]): Promise<void> {
  if (notices.length === 0) return;
  const now = clock.now();
  await store.notices.add(
    notices.map(({ type, to, userId = null, accountId = null, applicationId = null, sid = null }) => ({
      id: newNoticeId(now),
      recipient: to.id,
      type,
      userId,
      accountId,
      applicationId,
      sid,
      createdAt: now,
      state: to.off ? 'failed' : 'pending',
      queuedAt: now,
      attempts: 0,
      dueAt: to.off ? null : now,
      triedAt: null,
      outcome: null,
    })),
    now + NOTICE_LIFE,
  );
  wakeDispatcher();
}
