// OpenID Connect Back-Channel Logout. A client that has a URL for it gets one row for each user, with the latest few
// browsers that they logged in from. The row outlasts those sessions, since the client's own often do.

import { queueNotices } from '../notices/queue.js';
import type { Session, SessionOwner } from '../store/accounts/sessions.js';
import type { ClientLogins } from '../store/notices/client-logins.js';
import type { RuleDeps } from './deps.js';

const MAX_SIDS = 20;
const SID_LENGTH = 22;
/** Stands for those that have fallen off the list. Only a logout token without a `sid` reaches them. */
const EARLIER = '*';

/** A browser's sign-in, as one company knows it. It stays the same when the user signs in again there. */
export function sidFor(
  { keys }: Pick<RuleDeps, 'keys'>,
  { firstIdHash }: Pick<Session, 'firstIdHash'>,
  companyId: string,
): string {
  return keys.lookupHash('sid', `${firstIdHash} ${companyId}`).slice(0, SID_LENGTH);
}

/** With the account locked. */
export async function noteLogin({ store }: RuleDeps, login: Omit<ClientLogins, 'sids'>, sid: string): Promise<void> {
  const known = await store.clientLogins.sidsOf(login);
  if (known.at(-1) === sid) return;
  const sids = [...known.filter((other) => other !== sid && other !== EARLIER), sid];
  const hasEarlier = known.includes(EARLIER) || sids.length > MAX_SIDS;
  await store.clientLogins.save({ ...login, sids: [...(hasEarlier ? [EARLIER] : []), ...sids.slice(-MAX_SIDS)] });
}

export async function isLoggedInToClients(deps: RuleDeps, browser: SessionOwner): Promise<boolean> {
  const rows = await deps.store.clientLogins.allOf(browser.userId);
  return rows.some(({ sids, companyId }) => sids.includes(sidFor(deps, browser, companyId)));
}

type Browsers = Pick<Session, 'firstIdHash'>[];

/** With the account locked. Tells the clients that were logged in to in these browsers, or in all `but` some. */
export async function logOutOfClients(
  deps: RuleDeps,
  userId: string,
  which: { only: Browsers } | { but: Browsers },
  ofApplication?: string,
): Promise<void> {
  const named = 'only' in which ? which.only : which.but;
  if ('only' in which && named.length === 0) return;
  for (const { applicationId, companyId, ...row } of await deps.store.clientLogins.allOf(userId)) {
    if (ofApplication !== undefined && ofApplication !== applicationId) continue;
    const sids = named.map((browser) => sidFor(deps, browser, companyId));
    // A browser that is not on a list that has overflowed may have fallen off it.
    const listed = [...new Set([...row.sids, ...(row.sids.includes(EARLIER) ? sids : [])])];
    const ending = listed.filter((sid) => sids.includes(sid) === 'only' in which);
    if (ending.length === 0) continue;
    await deps.store.clientLogins.save({ ...row, sids: row.sids.filter((sid) => !ending.includes(sid)) });
    const to = { id: row.clientRef };
    await queueNotices(
      deps,
      ending.map((sid) => ({ type: 'logout', to, userId, applicationId, sid: sid === EARLIER ? null : sid })),
    );
  }
}
