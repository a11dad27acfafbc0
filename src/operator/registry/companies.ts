import { inTransaction } from '../../access/deps.js';
import { endMembership } from '../../apps/companies/invitations.js';
import { MAX_COMPANIES_PER_USER, MAX_MEMBERS_PER_COMPANY } from '../../platform/limits.js';
import { randomId } from '../../platform/random.js';
import { hasControlCharacter } from '../../platform/typed-text.js';
import type { User } from '../../store/accounts/users.js';
import type { Company } from '../../store/apps/companies.js';
import type { Keyset } from '../../store/apps/listings.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { BadFieldError, ConflictError, NotFoundError } from '../refusals.js';
import { ID_MARK, requireUser } from '../users.js';

export interface CompanyWithMembers extends Company {
  /** Their account ids. */
  members: string[];
}

export interface CompanyFields {
  name: string;
  /** Each an account id, or a confirmed address. */
  members: string[];
}

const TOO_MANY_MEMBERS = `A company can have at most ${MAX_MEMBERS_PER_COMPANY} members.`;

export async function listCompanies({ store }: OperatorDeps, keyset: Keyset): Promise<CompanyWithMembers[]> {
  const companies = await store.listings.companies(keyset);
  const memberships = await store.listings.memberships(companies.map(({ id }) => id));
  const members = new Map(companies.map(({ id }): [string, string[]] => [id, []]));
  for (const { companyId, accountId } of memberships) members.get(companyId)?.push(accountId);
  return companies.map((company) => ({ ...company, members: members.get(company.id) ?? [] }));
}

/** Takes any text that a caller sent. Inside a transaction, the company stays as it is until that ends. */
export async function lockCompany({ store }: OperatorDeps, id: string): Promise<Company | undefined> {
  if (hasControlCharacter(id)) return undefined;
  await store.companies.lock(id);
  return store.companies.find(id);
}

export async function requireCompany({ store }: OperatorDeps, id: string): Promise<CompanyWithMembers> {
  const company = hasControlCharacter(id) ? undefined : await store.companies.find(id);
  if (!company) throw new NotFoundError('No company has this id.');
  return { ...company, members: (await store.listings.memberships([id])).map(({ accountId }) => accountId) };
}

export function addCompany(outer: OperatorDeps, { name, members }: CompanyFields): Promise<CompanyWithMembers> {
  const id = randomId();
  return inTransaction(outer, async (deps) => {
    const users = await lockUsers(deps, members);
    await deps.store.companies.save({ id, name }, deps.clock.now());
    await auditOperator(deps, `companies add ${id}`);
    await admit(deps, id, users);
    return requireCompany(deps, id);
  });
}

/** `members` replaces those that it had. */
export function updateCompany(
  outer: OperatorDeps,
  id: string,
  { name, members }: Partial<CompanyFields>,
): Promise<CompanyWithMembers> {
  return changeCompany(outer, id, members ?? [], async (deps, company, users) => {
    if (name !== undefined && name !== company.name) {
      await deps.store.companies.save({ id, name }, deps.clock.now());
      await auditOperator(deps, `companies rename ${id}`);
    }
    if (members) {
      for (const member of await deps.store.companies.members(id))
        if (!users.some((user) => user.id === member.id)) await dismiss(deps, id, member);
      await admit(deps, id, users);
    }
    return requireCompany(deps, id);
  });
}

export function addCompanyMember(outer: OperatorDeps, id: string, accountId: string): Promise<CompanyWithMembers> {
  return changeCompany(outer, id, [ID_MARK + accountId], async (deps, _company, users) => {
    await admit(deps, id, users);
    return requireCompany(deps, id);
  });
}

/** Even the last one: the operator can look after a company that has none. */
export function removeCompanyMember(outer: OperatorDeps, id: string, accountId: string): Promise<void> {
  return changeCompany(outer, id, [], async (deps) => {
    const member = (await deps.store.companies.members(id)).find((user) => user.accountId === accountId);
    if (!member) throw new NotFoundError('No member of this company has this accountId.');
    await dismiss(deps, id, member);
  });
}

/** Refused while it has applications, since their users' ids would be lost with it. */
export function removeCompany(outer: OperatorDeps, id: string): Promise<void> {
  return changeCompany(outer, id, [], async (deps) => {
    if ((await deps.store.listings.applications({ after: '', limit: 1 }, id)).length > 0)
      throw new ConflictError('This company still has applications. Delete them first.');
    await deps.store.companies.remove(id);
    await auditOperator(deps, `companies remove ${id}`);
  });
}

/** Locks the accounts that are named, and then the company. */
function changeCompany<Result>(
  outer: OperatorDeps,
  id: string,
  names: string[],
  work: (deps: OperatorDeps, company: Company, named: User[]) => Promise<Result>,
): Promise<Result> {
  return inTransaction(outer, async (deps) => {
    const users = await lockUsers(deps, names);
    await lockCompany(deps, id);
    return work(deps, await requireCompany(deps, id), users);
  });
}

/** In the order of their ids, so that two calls never wait for each other. */
async function lockUsers(deps: OperatorDeps, names: string[]): Promise<User[]> {
  if (names.length > MAX_MEMBERS_PER_COMPANY) throw new BadFieldError('members', TOO_MANY_MEMBERS);
  const ids = new Set<string>();
  for (const name of names) ids.add((await userNamed(deps, name)).id);
  const users: User[] = [];
  for (const id of [...ids].sort()) {
    const user = await deps.store.users.lock(id);
    if (user) users.push(user);
  }
  return users;
}

async function userNamed(deps: OperatorDeps, name: string): Promise<User> {
  const user = await requireUser(deps, name).catch((error: unknown) => {
    throw error instanceof NotFoundError
      ? new BadFieldError('members', `No user has the address or account id "${name}".`)
      : error;
  });
  if (!user.emailVerified && ![user.accountId, ID_MARK + user.accountId].includes(name))
    throw new BadFieldError(
      'members',
      `${name} is not confirmed, so the account may be a stranger's. Give its account id if you know it to be theirs.`,
    );
  return user;
}

/** With the accounts and the company locked. */
async function admit(deps: OperatorDeps, companyId: string, users: User[]): Promise<void> {
  const { companies } = deps.store;
  const present = await companies.members(companyId);
  const joining = users.filter((user) => !present.some(({ id }) => id === user.id));
  if (joining.length > 0 && present.length + joining.length > MAX_MEMBERS_PER_COMPANY)
    throw new ConflictError(`${TOO_MANY_MEMBERS} Remove one first.`);
  for (const user of joining) {
    if ((await companies.allOf(user.id)).length >= MAX_COMPANIES_PER_USER)
      throw new ConflictError(
        `The account ${user.accountId} is in ${MAX_COMPANIES_PER_USER} companies, which is the most. Take it out of one first.`,
      );
    await companies.addMember(companyId, user.id);
    await auditOperator(deps, `companies add-member ${companyId}`, user.id);
  }
}

async function dismiss(deps: OperatorDeps, companyId: string, member: User): Promise<void> {
  await endMembership(deps, companyId, member);
  await auditOperator(deps, `companies remove-member ${companyId}`, member.id);
}
