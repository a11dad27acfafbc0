import type { RuleDeps } from '../../access/deps.js';
import { withAccess } from '../../access/generation.js';
import { createLink, linksOf, type MailedLink } from '../../access/links.js';
import { sendMail, withMailAllowance } from '../../access/mailing.js';
import { emailKeyOf } from '../../platform/email-address.js';
import { MAX_MEMBERS_PER_COMPANY } from '../../platform/limits.js';
import type { User } from '../../store/accounts/users.js';
import type { Company } from '../../store/apps/companies.js';
import { asMember, auditDeveloper, type Developer } from './members.js';

/** Returns the milliseconds to wait, or 0. Nobody joins unasked, and nothing shows whether the address has an account. */
export function inviteMember(outer: RuleDeps, by: Developer, companyId: string, email: string): Promise<number> {
  return withMailAllowance(outer, { kind: 'invitation', to: email, address: by.address }, (allowed) =>
    asMember(allowed, by, companyId, async (deps) => {
      const token = await createLink(deps, 'invitation', by.user, { companyId, emailKey: emailKeyOf(email) });
      await sendMail(
        deps,
        { ...(await deps.store.users.findByEmail(emailKeyOf(email))), email },
        { kind: 'invitation', token },
      );
    }),
  );
}

/** An invitation counts only while whoever sent it is still a member, and not disabled. */
export async function invitingCompany(
  { store }: RuleDeps,
  link: MailedLink<'invitation'>,
): Promise<Company | undefined> {
  const sender = (await store.companies.members(link.companyId)).find(({ id }) => id === link.userId);
  return sender && !sender.disabled ? store.companies.find(link.companyId) : undefined;
}

export function acceptInvitation(
  outer: RuleDeps,
  invited: Developer,
  link: MailedLink<'invitation'>,
): Promise<'joined' | 'spent' | 'otherAddress' | 'full'> {
  const { user } = invited;
  return withAccess(outer, user, async (deps) => {
    const { companies, links } = deps.store;
    if (user.emailKey !== link.emailKey) return 'otherAddress';
    await companies.lock(link.companyId);
    if ((await companies.members(link.companyId)).length >= MAX_MEMBERS_PER_COMPANY) return 'full';
    if (!(await links.spend(link.tokenHash))) return 'spent';
    await endInvitations(deps, link.companyId, ({ emailKey }) => emailKey === user.emailKey);
    await companies.addMember(link.companyId, user.id);
    await auditDeveloper(deps, invited, 'member-joined', link.companyId);
    return 'joined';
  });
}

/** With the company locked. Neither an invitation to them nor one from them may bring them back. */
export async function endMembership(deps: RuleDeps, companyId: string, member: User): Promise<void> {
  await endInvitations(deps, companyId, ({ emailKey, userId }) => emailKey === member.emailKey || userId === member.id);
  await deps.store.companies.removeMember(companyId, member.id);
}

async function endInvitations(
  deps: RuleDeps,
  companyId: string,
  ends: (invitation: MailedLink<'invitation'>) => boolean,
): Promise<void> {
  for (const link of await linksOf(deps, await deps.store.companies.members(companyId))) {
    if ('companyId' in link && link.companyId === companyId && ends(link)) await deps.store.links.spend(link.tokenHash);
  }
}
