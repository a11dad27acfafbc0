// Why a refresh token no longer works. Ask only for the client that the token was issued to.

import type { Grant } from '../../store/oauth/grants.js';
import type { ExpiryCause, GrantEnd, LinkEnd } from '../../store/tables.js';
import type { OAuthDeps } from '../deps.js';
import { invalidGrant, type OAuthError } from '../errors.js';

export type EndingCause = LinkEnd | GrantEnd | ExpiryCause | 'disabled' | 'withdrawn';

export interface Ending {
  cause: EndingCause;
  /** Null where no time was kept. */
  at: number | null;
  /** False where it may have been later. */
  isExact?: boolean;
}

const wordsFor: Record<EndingCause, string> = {
  removed: 'removed by the user',
  deleted: 'the account was deleted',
  disabled: 'the account was disabled',
  withdrawn: 'its scopes were withdrawn by the user',
  revoked: 'revoked',
  loggedOut: 'revoked by the app',
  reused: 'ended by reuse of a refresh token',
  replayed: 'ended by reuse of its code',
  idle: 'idle too long',
  tooOld: 'the login reached its total life',
};

/** The cause comes last, since clients match on how a description starts. */
export function endedRefresh(description: string, ending: Ending | undefined): OAuthError {
  if (!ending) return invalidGrant('refresh_token', `${description} Its cause is no longer on record.`);
  const { cause, at, isExact = true } = ending;
  const when = at === null ? '' : `, at ${new Date(at).toISOString().slice(0, 19)}Z${isExact ? '' : ' or later'}`;
  return invalidGrant('refresh_token', `${description} Cause: ${wordsFor[cause]}${when}.`);
}

export async function endOfLink(
  deps: OAuthDeps,
  authorizationId: string,
  applicationId: string,
): Promise<Ending | undefined> {
  const [ended] = await deps.store.linkHistory.ended('authorization_id', authorizationId, deps.clock.now());
  return ended?.applicationId === applicationId ? { cause: ended.cause, at: ended.endedAt } : undefined;
}

/** For a grant that does not stand. */
export async function endOfGrant(deps: OAuthDeps, grant: Grant, applicationId: string): Promise<Ending | undefined> {
  const { linkHistory } = deps.store;
  const link = await linkHistory.present('id', grant.authorizationId);
  if (!link) return endOfLink(deps, grant.authorizationId, applicationId);
  const revocation = await linkHistory.revocationOf(link, grant.id);
  if (revocation) return revocation;
  if (link.disabledAt !== null) return { cause: 'disabled', at: link.disabledAt };
  if (!grant.scopes.some((scope) => link.scopes.includes(scope))) return { cause: 'withdrawn', at: link.withdrawnAt };
  // What is left is a rule of the operator's, about groups, scopes or APIs.
  return { cause: 'revoked', at: null };
}
