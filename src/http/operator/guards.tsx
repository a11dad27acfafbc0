import type { FastifyReply } from 'fastify';
import { hasAuthenticator } from '../../accounts/factors/authenticator.js';
import { passkeysOf } from '../../accounts/factors/passkeys.js';
import { isStrongEnoughForAdmin } from '../../accounts/sign-in/strength.js';
import type { OperatorDeps } from '../../operator/deps.js';
import { ConflictError, ForbiddenError, NotFoundError } from '../../operator/refusals.js';
import { ID_MARK } from '../../operator/users.js';
import type { HttpDeps } from '../requests/deps.js';
import { sendNotFoundPage } from '../web/errors.js';
import { sendPage } from '../web/send.js';
import { shellOf, type UserVisit } from '../web/signed-in.js';
import { type PageRouter, pageToReturnTo } from '../web/visit.js';
import { RefusedPage, WeakSignInPage } from './views/refusals.js';

export interface OperatorVisit extends UserVisit {
  deps: HttpDeps & OperatorDeps;
}

export interface OperatorRouters {
  /** Admins and support. */
  staff: PageRouter<OperatorVisit>;
  admins: PageRouter<OperatorVisit>;
}

type Next = (visit: OperatorVisit) => Promise<FastifyReply>;

/** It also gives a page to what a rule refuses, unless the route does that itself. */
export async function isStaff(visit: UserVisit, next: Next): Promise<FastifyReply> {
  const { deps, user, session, request } = visit;
  if (!user.adminRole)
    return refuse(visit, 403, 'These pages are for those who run this service. Ask one of them to let you in.');
  if (!isStrongEnoughForAdmin(deps.issuer, session)) {
    const hasFactor = (await hasAuthenticator(deps, user)) || (await passkeysOf(deps, user)).length > 0;
    return sendPage(visit, <WeakSignInPage shell={shellOf(visit)} hasFactor={hasFactor} />, 403);
  }
  const caller = { door: 'page' as const, address: request.ip, name: ID_MARK + user.accountId, admin: user };
  try {
    return await next({ ...visit, deps: { ...deps, caller } });
  } catch (error) {
    if (error instanceof NotFoundError) return sendNotFoundPage(visit);
    if (!(error instanceof ForbiddenError || error instanceof ConflictError)) throw error;
    return refuse(visit, error instanceof ConflictError ? 409 : 403, error.message, pageToReturnTo(visit));
  }
}

export async function isAdmin(visit: OperatorVisit, next: Next): Promise<FastifyReply> {
  if (visit.user.adminRole === 'admin') return next(visit);
  return refuse(visit, 403, 'Support can see and help users, but this takes an admin.', '/admin');
}

function refuse(visit: UserVisit, status: number, reason: string, back?: string): FastifyReply {
  return sendPage(visit, <RefusedPage shell={shellOf(visit)} reason={reason} back={back} />, status);
}
