import { DAY, HOUR, MINUTE, SECOND } from '../platform/clock.js';
import type { Guard } from '../platform/outbound/address-guard.js';
import { getFrom, OutboundError } from '../platform/outbound/client.js';
import type { Notice } from '../store/notices/queue.js';
import type { QueueDeps } from './queue.js';

const TIME_LIMIT = 10 * SECOND;
/** Longer than a try can take. After a crash, this is how long its notices wait. */
const CLAIM_TIME = 15 * SECOND;
const RETRY_WAITS = [4 * SECOND, 20 * SECOND, 2 * MINUTE, 10 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 4 * HOUR];
const LONGEST_WAIT = 8 * HOUR;
export const GIVE_UP_AFTER: number = 3 * DAY;
const DELIVERIES_KEPT = 100;

/** Why a try got no status. None says anything of the operator's network. */
export type NoAnswer = 'timeout' | 'notPublic' | 'certificate' | 'unreachable';

export interface Post {
  url: string;
  headers: Record<string, string>;
  body: string;
  guard: Guard | undefined;
}

/** Returns them as they were settled, or undefined where none was due. */
export async function tryDueNotices(
  { store, clock }: QueueDeps,
  { recipient, width, stopping }: { recipient: string; width: number; stopping: AbortSignal },
  postOf: (notice: Notice) => Post | Promise<Post>,
): Promise<Notice[] | undefined> {
  const due = await store.notices.due(recipient, clock.now(), width);
  // Two about one account go one after the other, so that they arrive in order.
  const ids = due
    .filter(({ userId }, index) => due.findIndex((other) => other.userId === userId) === index)
    .map(({ id }) => id);
  if (ids.length === 0) return undefined;
  const claimed = await store.notices.claim(ids, clock.now(), clock.now() + CLAIM_TIME);
  const tried = await Promise.all(
    claimed.map(async (notice) => {
      const outcome = await outcomeOf(await postOf(notice), stopping);
      if (stopping.aborted && !/^\d/.test(outcome)) return [];
      const settled = afterTry(notice, outcome, clock.now());
      await store.notices.settle(settled);
      return [settled];
    }),
  );
  await store.notices.trim(recipient, 'delivered', DELIVERIES_KEPT, 10 * width);
  return tried.flat();
}

/** The answer's body is never read. */
async function outcomeOf({ url, headers, ...post }: Post, signal: AbortSignal): Promise<`${number}` | NoAnswer> {
  try {
    const options = {
      ...post,
      headers: { ...headers, 'user-agent': 'Foyer' },
      timeLimit: TIME_LIMIT,
      maxBytes: 0,
      signal,
    };
    return `${(await getFrom(url, options)).status}`;
  } catch (error) {
    if (!(error instanceof OutboundError)) throw error;
    if (error.code === 'TIME_LIMIT') return 'timeout';
    // One word for a name that is unknown and one that is private, or the log would tell which inner names exist.
    if (post.guard && /^(NOT_PUBLIC|ENOTFOUND|ENODATA)$/.test(error.code)) return 'notPublic';
    return /CERT|TLS|SSL|SIGNATURE/.test(error.code) ? 'certificate' : 'unreachable';
  }
}

function afterTry(notice: Notice, outcome: string, now: number): Notice {
  const tried = { ...notice, outcome, triedAt: now, dueAt: null };
  if (/^2\d\d$/.test(outcome)) return { ...tried, state: 'delivered' };
  if (outcome === '410' || now - notice.queuedAt >= GIVE_UP_AFTER) return { ...tried, state: 'failed' };
  return { ...tried, dueAt: now + (RETRY_WAITS[notice.attempts - 1] ?? LONGEST_WAIT) };
}
