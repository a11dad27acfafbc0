import type { FastifyReply } from 'fastify';
import { passkeysOf } from '../../accounts/factors/passkeys.js';
import { hasOwnLogin, type PasswordUser } from '../../accounts/own-login.js';
import { isStrongEnoughForAdmin } from '../../accounts/sign-in/strength.js';
import { redirectToPage, sendPage } from '../web/send.js';
import { shellOf, type UserVisit } from '../web/signed-in.js';
import { UnverifiedPage } from './views/factors.js';
import { KeptElsewherePage } from './views/profile.js';

export interface OwnLoginVisit extends UserVisit {
  user: PasswordUser;
}

/** For the details, the password and the passkeys, which an account that signs in elsewhere does not have here. */
export async function withOwnLogin(
  visit: UserVisit,
  next: (visit: OwnLoginVisit) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const { deps, user } = visit;
  if (hasOwnLogin(deps, user)) return next({ ...visit, user });
  return sendPage(visit, <KeptElsewherePage shell={shellOf(visit)} accountUrl={deps.accountUrl} />, 403);
}

/** Otherwise a stranger who registered the address could add a way in that outlasts its owner's reset. */
export async function withVerifiedAddress(
  visit: UserVisit,
  next: (visit: UserVisit) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const { deps, user } = visit;
  return user.emailVerified || !hasOwnLogin(deps, user)
    ? next(visit)
    : sendPage(visit, <UnverifiedPage shell={shellOf(visit)} />, 403);
}

/**
 * A password opens an account that has a passkey. If that were enough to add or remove a factor, it would open the
 * operator's pages too.
 */
export async function withAdminsPasskey(
  visit: UserVisit,
  next: (visit: UserVisit) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const { deps, user, session } = visit;
  const isWeak = user.adminRole !== null && !isStrongEnoughForAdmin(deps.issuer, session);
  return isWeak && hasOwnLogin(deps, user) && (await passkeysOf(deps, user)).length > 0
    ? redirectToPage(visit, '/admin')
    : next(visit);
}
