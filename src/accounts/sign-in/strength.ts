import { isOnThisMachine } from '../../platform/loopback.js';
import type { Session } from '../../store/accounts/sessions.js';

/** Whether it took a passkey or two factors: here, or by the word (RFC 8176's `mfa`) of where the user signed in. */
function isStrong({ method, amr }: Session): boolean {
  return method === 'passkey' || method === 'passwordAndCode' || (amr?.includes('mfa') ?? false);
}

/** A password alone will do only where no other machine can come. */
export function isStrongEnoughForAdmin(publicUrl: string, session: Session): boolean {
  return isStrong(session) || isOnThisMachine(new URL(publicUrl).hostname);
}
