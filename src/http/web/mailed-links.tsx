import { hear } from './language.js';

// Each link's address shows a form, and only posting that form spends the link.

import type { FastifyReply } from 'fastify';
import { AccessEndedError } from '../../access/generation.js';
import { findLink, type LinkPurpose, type MailedLink } from '../../access/links.js';
import { findActiveUser } from '../../accounts/finding-users.js';
import { hasOwnLogin, type PasswordUser } from '../../accounts/own-login.js';
import type { Journey } from './journey.js';
import { sendPage } from './send.js';
import { DeadLinkPage } from './views/problems.js';
import { type Guard, queryText, type Visit } from './visit.js';

export interface LinkVisit<Purpose extends LinkPurpose> extends Visit {
  link: MailedLink<Purpose>;
  journey: Journey;
}

export type OwnedLinkVisit<Purpose extends LinkPurpose> = LinkVisit<Purpose> & { owner: PasswordUser };

/** Mail programs tend to take the full stop or bracket after a link for part of it. */
export function linkTokenOf(visit: Visit): string {
  return queryText(visit, 'token').replace(/\W/g, '');
}

export function sendDeadLink(visit: Visit): FastifyReply {
  return sendPage(visit, <DeadLinkPage hasReset={visit.deps.accountPolicy.passwordLogin} />, 400);
}

export function withLink<Purpose extends LinkPurpose>(purpose: Purpose): Guard<Visit, LinkVisit<Purpose>> {
  return async (visit, next) => {
    const link = await findLink(visit.deps, purpose, linkTokenOf(visit));
    if (!link) return sendDeadLink(visit);
    return next({ ...visit, link, journey: link.errand as Journey }).catch((error: unknown) => {
      // Whatever ended the account's access took its links too.
      if (error instanceof AccessEndedError) return sendDeadLink(visit);
      throw error;
    });
  };
}

export async function withOwner<Purpose extends 'reset' | 'address'>(
  visit: LinkVisit<Purpose>,
  next: (visit: OwnedLinkVisit<Purpose>) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const owner = await findActiveUser(visit.deps, visit.link.userId);
  hear(visit, 'saved', [owner?.language]);
  return owner && hasOwnLogin(visit.deps, owner) ? next({ ...visit, owner }) : sendDeadLink(visit);
}
