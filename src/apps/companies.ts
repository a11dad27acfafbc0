import type { AccountDeps } from '../accounts/deps.js';
import { createLink, type MailedLink } from '../accounts/links.js';
import { sendMail, withMailAllowance } from '../accounts/mailing.js';
import { emailKeyOf } from '../accounts/profile-fields.js';
import { randomId } from '../platform/random.js';
import type { Company } from '../store/companies.js';
import type { Store } from '../store/store.js';
import type { User } from '../store/users.js';
import { MAX_COMPANIES_PER_USER, MAX_MEMBERS_PER_COMPANY } from './limits.js';

/** Returns undefined when the user is in too many already. */
export function createCompany(deps: AccountDeps, user: User, name: string): Promise<Company | undefined> {
  return deps.store.transaction(async ({ companies }) => {
    if ((await companies.allOf(user.id)).length >= MAX_COMPANIES_PER_USER) return undefined;
    const company = { id: randomId(), name };
    await companies.save(company, deps.clock.now());
    await companies.addMember(company.id, user.id);
    return company;
  });
}

/** Returns the milliseconds to wait, or 0. Nobody joins unasked, and nothing shows whether the address has an account. */
export function inviteMember(
  outer: AccountDeps,
  by: User,
  company: Company,
  email: string,
  address: string,
): Promise<number> {
  return withMailAllowance(outer, { kind: 'invitation', to: email, address }, async (deps) => {
    const token = await createLink(deps, 'invitation', by, {
      companyId: company.id,
      emailKey: emailKeyOf(email),
    });
    await sendMail(deps, email, { kind: 'invitation', token });
  });
}

/** An invitation counts only while whoever sent it is still a member. */
export async function invitingCompany(store: Store, link: MailedLink<'invitation'>): Promise<Company | undefined> {
  return (await store.companies.allOf(link.userId)).find(({ id }) => id === link.companyId);
}

export function acceptInvitation(
  deps: AccountDeps,
  user: User,
  link: MailedLink<'invitation'>,
): Promise<'joined' | 'spent' | 'otherAddress' | 'full'> {
  return deps.store.transaction(async ({ companies, links }) => {
    if (user.emailKey !== link.emailKey) return 'otherAddress';
    if ((await companies.members(link.companyId)).length >= MAX_MEMBERS_PER_COMPANY) return 'full';
    if (!(await links.spend(link.tokenHash))) return 'spent';
    await companies.addMember(link.companyId, user.id);
    return 'joined';
  });
}

/** Returns false, and does nothing, when that would leave applications without an owner. */
export function removeMember(outer: Store, companyId: string, userId: string): Promise<boolean> {
  return outer.transaction(async (store) => {
    if (await wouldOrphanApps(store, companyId, userId)) return false;
    await store.companies.removeMember(companyId, userId);
    if ((await store.companies.members(companyId)).length === 0) await store.companies.remove(companyId);
    return true;
  });
}

/** Leaves every company, or none: it then returns those that are in the way. Call it inside a transaction. */
export async function leaveAllCompanies(store: Store, userId: string): Promise<Company[]> {
  const companies = await store.companies.allOf(userId);
  const inTheWay: Company[] = [];
  for (const company of companies) if (await wouldOrphanApps(store, company.id, userId)) inTheWay.push(company);
  if (inTheWay.length === 0) for (const company of companies) await removeMember(store, company.id, userId);
  return inTheWay;
}

async function wouldOrphanApps(
  { companies, applications }: Store,
  companyId: string,
  userId: string,
): Promise<boolean> {
  await companies.lock(companyId);
  const isLast = (await companies.members(companyId)).every(({ id }) => id === userId);
  return isLast && (await applications.allOf(companyId)).length > 0;
}
