import { type AccountDeps, inTransaction } from '../accounts/deps.js';
import { sendNotice } from '../accounts/mailing.js';
import { emailKeyOf } from '../accounts/profile-fields.js';
import { countAttempt, type Limit, waitFor } from '../accounts/throttle.js';
import { HOUR, MINUTE } from '../platform/clock.js';
import { randomId } from '../platform/random.js';
import type { Company } from '../store/companies.js';
import type { Store } from '../store/store.js';
import type { User } from '../store/users.js';
import { MAX_COMPANIES_PER_USER, MAX_MEMBERS_PER_COMPANY } from './limits.js';

/** Adding a member shows whether an address has an account, so it cannot be done at speed. */
const memberLookups: Limit = {
  name: 'member-lookup',
  free: 20,
  firstWait: MINUTE,
  longestWait: 15 * MINUTE,
  window: HOUR,
};

export type MemberProblem = 'noSuchMember' | 'tooManyMembers';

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

/** Returns a problem, the milliseconds to wait, or undefined when the user is now a member. */
export function addMember(
  outer: AccountDeps,
  by: User,
  company: Company,
  email: string,
): Promise<MemberProblem | number | undefined> {
  return inTransaction(outer, async (deps) => {
    const { companies, users } = deps.store;
    const counters = [{ limit: memberLookups, subject: by.id }];
    const wait = await waitFor(deps, counters);
    if (wait > 0) return wait;
    await countAttempt(deps, counters);

    const user = await users.findByEmail(emailKeyOf(email));
    // Anyone can sign up with a colleague's address, and a member can read every secret.
    if (!user?.emailVerified || user.disabled) return 'noSuchMember';
    const members = await companies.members(company.id);
    if (members.some(({ id }) => id === user.id)) return undefined;
    if (members.length >= MAX_MEMBERS_PER_COMPANY) return 'tooManyMembers';
    await companies.addMember(company.id, user.id);
    await sendNotice(deps, user.email, { kind: 'addedToCompany' });
    return undefined;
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
