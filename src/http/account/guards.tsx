import type { FastifyReply } from 'fastify';
import { hasOwnLogin, type PasswordUser } from '../../accounts/own-login.js';
import { sendPage } from '../web/send.js';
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
