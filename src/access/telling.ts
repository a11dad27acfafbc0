// Who hears of what happens to an account. Call each inside the transaction of its cause, with the account locked.

import { type NewNotice, type NoticeType, queueNotices } from '../notices/queue.js';
import type { User } from '../store/accounts/users.js';
import type { Listener } from '../store/notices/endpoints.js';
import type { RuleDeps } from './deps.js';

export type Subject = Pick<User, 'id' | 'accountId'>;

/** Of one type, and each about an account, or about one application of its. */
export async function tellOperator(
  deps: RuleDeps,
  type: NoticeType,
  events: { user: Subject; applicationId?: string }[],
): Promise<void> {
  const endpoints = events.length > 0 ? await deps.store.noticeEndpoints.ofOperator() : [];
  await queueNotices(
    deps,
    endpoints.flatMap((to) =>
      events.map(({ user, applicationId }) => ({
        type,
        to,
        userId: user.id,
        accountId: user.accountId,
        applicationId,
      })),
    ),
  );
}

/** Those that the user has connected, and that `hears` picks. */
export async function tellApps(
  deps: RuleDeps,
  type: NoticeType,
  userId: string,
  hears: (listener: Listener) => boolean | Promise<boolean> = () => true,
): Promise<void> {
  const notices: NewNotice[] = [];
  for (const listener of await deps.store.noticeEndpoints.listenersOf(userId))
    if (await hears(listener))
      notices.push({ type, to: listener.endpoint, userId, applicationId: listener.endpoint.applicationId });
  await queueNotices(deps, notices);
}

export async function tellOfAccount(
  deps: RuleDeps,
  type: `account.${'deleted' | 'disabled' | 'enabled'}`,
  user: Subject,
): Promise<void> {
  await tellApps(deps, type, user.id);
  await tellOperator(deps, type, [{ user }]);
}
