import type { FastifyReply } from 'fastify';
import { findLink, type MailedLink } from '../../access/links.js';
import { acceptInvitation, invitingCompany } from '../../apps/companies/invitations.js';
import type { Company } from '../../store/apps/companies.js';
import { linkTokenOf, sendDeadLink } from '../web/mailed-links.js';
import { sendPage } from '../web/send.js';
import { finish, shellOf, type UserVisit } from '../web/signed-in.js';
import { type PageRouter, pageToReturnTo } from '../web/visit.js';
import { developerOf } from './guards.js';
import { InvitationPage } from './views/companies.js';

interface InvitedVisit extends UserVisit {
  link: MailedLink<'invitation'>;
  company: Company;
}

export function addInvitationRoutes(pages: PageRouter<UserVisit>): void {
  const invited = pages.guarded(withInvitation);
  invited.get('/ap/invitation', async (visit) => sendInvitation(visit));
  invited.post('/ap/invitation', async (visit) => {
    const result = await acceptInvitation(visit.deps, developerOf(visit), visit.link);
    if (result === 'spent') return sendDeadLink(visit);
    return result === 'joined'
      ? finish(visit, '/console', 'joined')
      : sendInvitation(visit, visit.text.console.invitationProblems[result]);
  });
}

async function withInvitation(
  visit: UserVisit,
  next: (visit: InvitedVisit) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const link = await findLink(visit.deps, 'invitation', linkTokenOf(visit));
  const company = link && (await invitingCompany(visit.deps, link));
  return link && company ? next({ ...visit, link, company }) : sendDeadLink(visit);
}

function sendInvitation(visit: InvitedVisit, problem?: string): FastifyReply {
  const page = (
    <InvitationPage shell={shellOf(visit)} company={visit.company} action={pageToReturnTo(visit)} problem={problem} />
  );
  return sendPage(visit, page, problem ? 400 : 200);
}
