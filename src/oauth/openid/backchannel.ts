import { AccessEndedError, withAccess } from '../../access/generation.js';
import { noteLogin, sidFor } from '../../access/logouts.js';
import { backchannelLogoutUrlOf } from '../../apps/client-kinds.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { Client } from '../../store/apps/clients.js';
import type { Grant } from '../../store/oauth/grants.js';
import type { OAuthDeps } from '../deps.js';
import { invalidGrant } from '../errors.js';

/** Ties a grant to the browser's sign-in. Only a client that wants to hear of its end costs a write. */
export async function withSid(outer: OAuthDeps, session: Session, client: Client, grant: Grant): Promise<Grant> {
  const wantsLogouts = backchannelLogoutUrlOf(client.settings) !== undefined;
  if (!wantsLogouts && !grant.scopes.includes('openid')) return grant;
  const sid = sidFor(outer, session, client.application.companyId);
  if (wantsLogouts)
    await withAccess(outer, session.user, async (deps) => {
      // Signing one browser out raises no generation. A session without an id was never stored.
      if (session.idHash && !(await deps.store.sessions.findOwner(session.idHash))) throw new AccessEndedError();
      await noteLogin(deps, grant, sid);
    });
  return { ...grant, sid };
}

/** A logout that came before the code's exchange found no session to end at the client, so the code ends with it. */
export async function requireNoLogoutSince(
  { store }: OAuthDeps,
  client: Pick<Client, 'settings'>,
  grant: Grant,
): Promise<void> {
  if (!grant.sid || !backchannelLogoutUrlOf(client.settings)) return;
  if (!(await store.clientLogins.sidsOf(grant)).includes(grant.sid))
    throw invalidGrant('code', 'The user has signed out since they allowed it. Log them in again.');
}
