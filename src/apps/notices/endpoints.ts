// An application's endpoint and the operator's are kept alike. The caller checks who asks, inside its transaction.

import type { RuleDeps } from '../../access/deps.js';
import { type Counter, ifAllowed, type Limit } from '../../access/throttle.js';
import { NOTICE_LIFE, queueNotices } from '../../notices/queue.js';
import { newNoticeSecret, noticeIdIn, sealNoticeSecret, secretsOf } from '../../notices/secrets.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import { randomId } from '../../platform/random.js';
import type { NoticeEndpoint } from '../../store/notices/endpoints.js';
import type { Notice } from '../../store/notices/queue.js';

const SECRET_OVERLAP: number = DAY;
const LISTED = 50;
/** Nobody's account, so that a test's user id has the right shape and matches no user. */
const TEST_USER = '0'.repeat(32);
/** Or the buttons would let anyone have Foyer flood a stranger's server. */
const byHand: Limit = {
  name: 'notice-by-hand',
  free: 30,
  firstWait: 10 * SECOND,
  longestWait: 5 * MINUTE,
  window: HOUR,
};

/** An endpoint, or whose a new one is to be. */
export type EndpointTarget = NoticeEndpoint | { applicationId: string | null; id?: string };

export const endpointActions = ['test', 'send-again', 'rotate-secret', 'switch-on', 'remove'] as const;
export type EndpointAction = (typeof endpointActions)[number];

export function secretOf({ keys, clock }: RuleDeps, endpoint: NoticeEndpoint): string {
  return secretsOf(keys, endpoint, clock.now())[0];
}

export interface RevealedSecret {
  secret: string;
  /** Set while the one before it still signs too. */
  oldUntil: number | undefined;
}

export function revealedSecretOf(deps: RuleDeps, endpoint: NoticeEndpoint): RevealedSecret {
  const [secret, old] = secretsOf(deps.keys, endpoint, deps.clock.now());
  return { secret, oldUntil: old === undefined ? undefined : endpoint.oldSecret?.expiresAt };
}

/**
 * Takes a URL and a secret that are checked. A secret is made where a new endpoint has none, and one that is replaced
 * goes on signing beside its successor for a day. A new URL starts with a clean record, and gets what has not arrived.
 */
export async function saveEndpoint(
  deps: RuleDeps,
  current: EndpointTarget,
  given: { url: string; secret?: string },
): Promise<NoticeEndpoint> {
  const now = deps.clock.now();
  const before = 'url' in current ? current : undefined;
  const id = current.id ?? randomId();
  const held = before && secretOf(deps, before);
  const secret = given.secret ?? held ?? newNoticeSecret();
  const isRotated = before && secret !== held;
  await deps.store.noticeEndpoints.save({
    failingSince: null,
    off: undefined,
    createdAt: now,
    ...current,
    id,
    url: given.url,
    sealedSecret: sealNoticeSecret(deps.keys, id, secret),
    oldSecret: isRotated ? { sealed: before.sealedSecret, expiresAt: now + SECRET_OVERLAP } : before?.oldSecret,
  });
  if (before && before.url !== given.url) await switchEndpointOn(deps, before);
  return (await deps.store.noticeEndpoints.find(id)) as NoticeEndpoint;
}

/** Whether this would send to an endpoint that is off, and so only put a failure in its log. */
export function mustSwitchOnFirst({ off }: NoticeEndpoint, action: EndpointAction): boolean {
  return off !== undefined && (action === 'test' || action === 'send-again');
}

/** `noticeId` says which to send again. Returns the milliseconds to wait, or 0. */
export async function actOnEndpoint(
  deps: RuleDeps,
  endpoint: NoticeEndpoint,
  action: EndpointAction,
  noticeId: string = '',
): Promise<number> {
  if (action === 'test') return sendTestNotice(deps, endpoint);
  if (action === 'send-again') return sendNoticeAgain(deps, endpoint.id, noticeId);
  if (action === 'switch-on')
    return ifAllowed(deps, [counterOf(endpoint)], (allowed) => switchEndpointOn(allowed, endpoint));
  if (action === 'remove') await removeEndpoint(deps, endpoint);
  else await saveEndpoint(deps, endpoint, { url: endpoint.url, secret: newNoticeSecret() });
  return 0;
}

/** By the application, or making its endpoint anew would start the count afresh. */
function counterOf({ id, applicationId }: NoticeEndpoint): Counter {
  return { limit: byHand, subject: applicationId ?? id };
}

/** All in its log that has not arrived is sent again. */
async function switchEndpointOn(deps: RuleDeps, { id }: NoticeEndpoint): Promise<void> {
  await deps.store.noticeEndpoints.switchOn(id);
  await queueAgain(deps, id, undefined);
}

async function removeEndpoint({ store }: RuleDeps, { id }: NoticeEndpoint): Promise<void> {
  await store.noticeEndpoints.remove(id);
  await store.notices.removeAllOf(id);
}

/** Newest first. `recipient` is an endpoint's id, or for its logouts a client's ref. */
export function recentNotices({ store }: RuleDeps, recipient: string): Promise<Notice[]> {
  return store.notices.latest(recipient, LISTED);
}

function sendTestNotice(outer: RuleDeps, to: NoticeEndpoint): Promise<number> {
  const about = to.applicationId ? { applicationId: to.applicationId, userId: TEST_USER } : { accountId: TEST_USER };
  return ifAllowed(outer, [counterOf(to)], (deps) => queueNotices(deps, [{ type: 'test', to, ...about }]));
}

/** Under its old `webhook-id`. Returns the milliseconds to wait, or 0. */
export function sendNoticeAgain(outer: RuleDeps, recipient: string, noticeId: string): Promise<number> {
  return ifAllowed(outer, [{ limit: byHand, subject: recipient }], (deps) =>
    queueAgain(deps, recipient, noticeIdIn(noticeId)),
  );
}

async function queueAgain(
  { store, clock, wakeDispatcher }: RuleDeps,
  recipient: string,
  id: string | undefined,
): Promise<void> {
  if ((await store.notices.queueAgain(recipient, id, clock.now(), clock.now() + NOTICE_LIFE)) > 0) wakeDispatcher();
}
