import type { RuleDeps } from '../../access/deps.js';
import { withAccess } from '../../access/generation.js';
import { MAX_COMPANIES_PER_USER } from '../../platform/limits.js';
import { randomId } from '../../platform/random.js';
import type { User } from '../../store/accounts/users.js';
import type { Company } from '../../store/apps/companies.js';
import type { Store } from '../../store/store.js';
import { endMembership } from './invitations.js';
import { asMember, auditDeveloper, type Developer } from './members.js';

export function companiesOf({ store }: RuleDeps, user: User): Promise<Company[]> {
  return store.companies.allOf(user.id);
}

export function membersOf({ store }: RuleDeps, company: Company): Promise<User[]> {
  return store.companies.members(company.id);
}

/** Returns undefined when the user is in too many already. */
export function createCompany(outer: RuleDeps, user: User, name: string): Promise<Company | undefined> {
  return withAccess(outer, user, async ({ store: { companies }, clock }) => {
    if ((await companies.allOf(user.id)).length >= MAX_COMPANIES_PER_USER) return undefined;
    const company = { id: randomId(), name };
    await companies.save(company, clock.now());
    await companies.addMember(company.id, user.id);
    return company;
  });
}

/** The consent page names the company right above the verified mark, so its applications lose that. */
export function renameCompany(outer: RuleDeps, by: Developer, company: Company): Promise<void> {
  return asMember(outer, by, company.id, async ({ store: { applications, companies }, clock }) => {
    if ((await companies.find(company.id))?.name === company.name) return;
    await companies.save(company, clock.now());
    for (const { id } of await applications.allOf(company.id)) await applications.mark(id, { verified: false });
  });
}

/** Returns false, and does nothing, when that would leave applications without an owner. */
export function removeMember(outer: RuleDeps, by: Developer, companyId: string, userId: string): Promise<boolean> {
  return asMember(outer, by, companyId, async (deps) => {
    const member = (await deps.store.companies.members(companyId)).find(({ id }) => id === userId);
    if (!member) return true;
    if (await wouldOrphanApps(deps.store, companyId, userId)) return false;
    await leave(deps, companyId, member);
    await auditDeveloper(deps, by, 'member-removed', `${companyId} ${userId}`);
    return true;
  });
}

/** Leaves every company, or none: it then returns those that are in the way. Call it inside a transaction. */
export async function leaveAllCompanies(deps: RuleDeps, user: User): Promise<Company[]> {
  const companies = await deps.store.companies.allOf(user.id);
  const inTheWay: Company[] = [];
  for (const company of companies) {
    await deps.store.companies.lock(company.id);
    if (await wouldOrphanApps(deps.store, company.id, user.id)) inTheWay.push(company);
  }
  if (inTheWay.length === 0) for (const company of companies) await leave(deps, company.id, user);
  return inTheWay;
}

/** The last member takes the company with them. */
async function leave(deps: RuleDeps, companyId: string, member: User): Promise<void> {
  const { companies } = deps.store;
  await endMembership(deps, companyId, member);
  if ((await companies.members(companyId)).length === 0) await companies.remove(companyId);
}

async function wouldOrphanApps(
  { companies, applications }: Store,
  companyId: string,
  userId: string,
): Promise<boolean> {
  const isLast = (await companies.members(companyId)).every(({ id }) => id === userId);
  return isLast && (await applications.allOf(companyId)).length > 0;
}
