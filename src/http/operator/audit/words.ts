import type { AuditEvent } from '../../../access/audit.js';
import type { AuditRecord } from '../../../store/access/audit.js';
import type { SignInMethod } from '../../../store/tables.js';

export const eventWords: Record<AuditEvent, string> = {
  'signed-up': 'Signed up',
  'signed-in': 'Signed in',
  'password-refused': 'Wrong password',
  'code-refused': 'Wrong authenticator code',
  'password-changed': 'Password changed',
  'password-reset': 'Password reset',
  'email-changed': 'Address changed',
  'passkey-added': 'Passkey added',
  'passkey-removed': 'Passkey removed',
  'authenticator-added': 'Authenticator app turned on',
  'authenticator-removed': 'Authenticator app turned off',
  'app-connected': 'App connected',
  'app-removed': 'App disconnected',
  'scope-withdrawn': 'Scope withdrawn from an app',
  'account-deleted': 'Account deleted',
  'code-replayed': 'Login code used twice',
  'refresh-token-reused': 'Refresh token used twice',
  'member-joined': 'Joined a company',
  'member-removed': 'Member removed from a company',
  'application-saved': 'Application saved',
  'application-deleted': 'Application deleted',
  'client-saved': 'Client saved',
  'client-deleted': 'Client deleted',
  'secret-shown': 'Client secret shown',
  'secret-rotated': 'Client secret rotated',
  'review-asked': 'Review asked for',
  'review-withdrawn': 'Review withdrawn',
  'notices-saved': 'Notice endpoint changed',
  'notices-secret-shown': 'Notice secret shown',
  'notices-switched-off': 'Notice endpoint switched off',
  'provider-linked': 'Provider linked',
  'provider-unlinked': 'Provider unlinked',
  'operator-command': 'Command',
  'admin-call': 'Admin API call',
  'admin-page': 'Done on an admin page',
};

const waysIn: Record<SignInMethod, string> = {
  password: 'with a password',
  passwordAndCode: 'with a password and a code',
  passkey: 'with a passkey',
  handOff: 'at your site',
  provider: 'at a provider',
  link: 'with a sign-in link',
};

export function wordsFor(event: string): string {
  return Object.hasOwn(eventWords, event) ? eventWords[event as AuditEvent] : event;
}

export function subjectWords({ event, subject }: AuditRecord): string | null {
  const isWayIn = event.startsWith('signed-') && subject !== null && Object.hasOwn(waysIn, subject);
  return isWayIn ? waysIn[subject as SignInMethod] : subject;
}
