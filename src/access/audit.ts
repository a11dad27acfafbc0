import { randomId } from '../platform/random.js';
import type { RuleDeps } from './deps.js';

export const auditEvents = [
  'signed-up',
  'signed-in',
  'password-refused',
  'code-refused',
  'password-changed',
  'password-reset',
  'email-changed',
  'passkey-added',
  'passkey-removed',
  'authenticator-added',
  'authenticator-removed',
  'app-connected',
  'app-removed',
  'scope-withdrawn',
  'account-deleted',
  'code-replayed',
  'refresh-token-reused',
  'member-joined',
  'member-removed',
  'application-saved',
  'application-deleted',
  'client-saved',
  'client-deleted',
  'review-asked',
  'review-withdrawn',
  'secret-shown',
  'secret-rotated',
  'notices-saved',
  'notices-secret-shown',
  'notices-switched-off',
  'provider-linked',
  'provider-unlinked',
  'operator-command',
  'admin-call',
  'admin-page',
] as const;

export type AuditEvent = (typeof auditEvents)[number];

/** Records a security event, by ids only. Inside a transaction, it stands or falls with what it reports. */
export function audit(
  deps: Pick<RuleDeps, 'store' | 'clock'>,
  event: AuditEvent,
  { userId, subject, address, actor }: { userId?: string; subject?: string; address?: string; actor?: string },
): Promise<void> {
  return deps.store.audit.add(randomId(), {
    at: deps.clock.now(),
    event,
    userId: userId ?? null,
    subject: subject ?? null,
    address: address ?? null,
    actor: actor ?? null,
  });
}
