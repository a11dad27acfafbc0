// An app's session often outlasts ours. So a browser keeps a sealed note of its last sign-in, by which signing out there
// still reaches the apps. The note lets nobody in.

import { isLoggedInToClients } from '../../access/logouts.js';
import type { Session, SessionOwner } from '../../store/accounts/sessions.js';
import type { AccountDeps } from '../deps.js';

const KIND = 'last-sign-in';

export function noteOfSignIn({ keys }: AccountDeps, { user, firstIdHash }: Session): string {
  return keys.seal(KIND, JSON.stringify({ userId: user.id, firstIdHash } satisfies SessionOwner));
}

function read({ keys }: AccountDeps, note: string): SessionOwner | undefined {
  try {
    return JSON.parse(keys.unseal(KIND, note)) as SessionOwner;
  } catch {
    return undefined;
  }
}

/** Only while a client waits to hear of its end, so a `sid` that was logged out is never used again. */
export async function lapsedSignIn(deps: AccountDeps, note: string | undefined): Promise<SessionOwner | undefined> {
  const owner = note === undefined ? undefined : read(deps, note);
  return owner && (await isLoggedInToClients(deps, owner)) ? owner : undefined;
}
