import { usersWithEmail } from '../../accounts/finding-users.js';
import { providersOf } from '../../accounts/outside/providers.js';
import { handleOf } from '../../accounts/own-login.js';
import { newApplicationId } from '../../apps/applications.js';
import { backchannelLogoutUrlOf } from '../../apps/client-kinds.js';
import { endMembership } from '../../apps/companies/invitations.js';
import { withVerificationCheck } from '../../apps/verification.js';
import { isBuiltInScope } from '../../oauth/scopes.js';
import { emailKeyOf } from '../../platform/email-address.js';
import { randomId } from '../../platform/random.js';
import type { Application } from '../../store/apps/applications.js';
import { seedClient } from './clients.js';
import { checkCalledUrlAt, seedAppNotices } from './notices.js';
import type { SeedPath } from './read.js';
import { accept, mistakeAt, noteAt, type SeedRun } from './run.js';
import type { SeedApplication, SeedCompany } from './schema/seed.js';
import { userKey } from './users.js';

const UNCONFIRMED_MEMBER =
  'Not made a member: whoever signed up with this address has not confirmed it. Start again once its owner has.';

/** Keeps the record from being taken for that of a seeded user. */
const MEMBER_MARK = 'member ';

function companyKey({ name }: SeedCompany): string {
  return `company ${name.toLowerCase()}`;
}

function applicationKey(companyId: string, { name }: SeedApplication): string {
  return `application ${companyId} ${name.toLowerCase()}`;
}

/** The stored application of the first of these clients that exists. It shows who a renamed entry used to be. */
async function homeOfClients(run: SeedRun, applications: SeedApplication[]): Promise<Application | undefined> {
  for (const { id } of applications.flatMap((application) => application.clients)) {
    const client = await run.store.clients.find(id);
    if (client) return client.application;
  }
  return undefined;
}

export async function seedCompany(run: SeedRun, company: SeedCompany, path: SeedPath): Promise<void> {
  const { store, ledger } = run;
  const key = companyKey(company);
  // User ids hang on the company, so a new name must not make a new one.
  const former = ledger.idOf(key) === undefined ? await homeOfClients(run, company.applications) : undefined;
  if (former) await ledger.rename(former.companyId, key, run.seed.content.companies.map(companyKey));

  const seededId = ledger.idOf(key);
  const id = seededId ?? randomId();
  const stored = await store.companies.find(id);
  if (seededId && !stored) return;

  await store.companies.lock(id);
  const present = await store.companies.members(id);
  const current = stored && { name: stored.name, members: present.map((member) => member.id) };
  const wanted = { name: company.name, members: await memberIdsOf(run, id, company, path) };
  const { name, members } = accept(run, path, await ledger.merge(key, id, wanted, current));
  await store.companies.save({ id, name }, run.clock.now());
  for (const userId of members) await store.companies.addMember(id, userId);
  for (const member of present.filter((user) => !members.includes(user.id))) {
    await endMembership(run, id, member);
    if (!member.emailVerified)
      noteAt(
        run,
        path,
        `${handleOf(member)} is no longer a member. If that account is a stranger's, rotate the company's client secrets.`,
      );
  }

  const keysInFile = company.applications.map((application) => applicationKey(id, application));
  for (const [index, application] of company.applications.entries()) {
    await seedApplication(run, { companyId: id, keysInFile }, application, [...path, 'applications', index]);
  }
}

async function memberIdsOf(run: SeedRun, companyId: string, company: SeedCompany, path: SeedPath): Promise<string[]> {
  const ids: string[] = [];
  for (const [index, given] of company.members.entries()) {
    // A seeded user is followed through a change of address, and passed over once deleted.
    const seededId = run.ledger.idOf(userKey(given));
    const id = seededId
      ? (await run.store.users.find(seededId))?.id
      : await otherMemberId(run, companyId, given, [...path, 'members', index]);
    if (id) ids.push(id);
  }
  return ids;
}

/** Found once and then remembered, so that no later change of an address moves the membership or stops a start. */
async function otherMemberId(
  run: SeedRun,
  companyId: string,
  given: string,
  place: SeedPath,
): Promise<string | undefined> {
  const key = `member ${companyId} ${given.includes('@') ? emailKeyOf(given) : given}`;
  const earlierId = run.ledger.idOf(key)?.replace(MEMBER_MARK, '');
  const earlier = earlierId ? await run.store.users.find(earlierId) : undefined;
  const restsOnUnconfirmed = earlier?.emailKey === emailKeyOf(given) && !earlier.emailVerified;
  if (earlier && !restsOnUnconfirmed) return earlier.id;

  const users = given.includes('@') ? await usersWithEmail(run, given) : [];
  const [confirmed, another] = users.filter(({ emailVerified }) => emailVerified);
  const user = given.includes('@')
    ? (confirmed?.ownsAddress || !another) && confirmed
    : await run.store.users.findByAccountId(given);
  if (user) {
    await run.ledger.merge(key, MEMBER_MARK + user.id, { found: true }, undefined);
    return user.id;
  }
  if (another)
    noteAt(run, place, 'Not made a member: several accounts have this address. Give the account id in its place.');
  else if (users.length > 0) noteAt(run, place, UNCONFIRMED_MEMBER);
  else if (earlierId) noteAt(run, place, 'This account has been deleted.');
  else if (run.accountPolicy.passwordLogin && (await providersOf(run)).length === 0)
    throw mistakeAt(
      run,
      place,
      `No user has this ${given.includes('@') ? 'address' : 'account id, and it is no address'}. Add one under "users".`,
    );
  else noteAt(run, place, 'Not made a member: no such user has signed in yet. Start again once they have.');
  return undefined;
}

async function seedApplication(
  run: SeedRun,
  { companyId, keysInFile }: { companyId: string; keysInFile: string[] },
  application: SeedApplication,
  path: SeedPath,
): Promise<void> {
  const { store, ledger } = run;
  const key = applicationKey(companyId, application);
  const former = ledger.idOf(key) === undefined ? await homeOfClients(run, [application]) : undefined;
  if (former?.companyId === companyId) await ledger.rename(former.id, key, keysInFile);

  const seededId = ledger.idOf(key);
  const id = seededId ?? newApplicationId(run.idPrefix);
  await withVerificationCheck(run, id, async () => {
    const stored = await store.applications.find(id);
    if (stored || !seededId) await mergeApplication(run, { id, companyId, stored }, application, path);
  });
}

async function mergeApplication(
  run: SeedRun,
  { id, companyId, stored }: { id: string; companyId: string; stored: Application | undefined },
  application: SeedApplication,
  path: SeedPath,
): Promise<void> {
  const { store, ledger } = run;
  const key = applicationKey(companyId, application);

  const { clients, notices, ...given } = application;
  const wanted = { ...given, scopes: await allowedScopesOf(run, application, path) };
  const current = stored && { ...stored, scopes: stored.allowedScopes };
  const { scopes, firstParty, allowedGroups, rate, ...details } = accept(
    run,
    path,
    await ledger.merge(key, id, wanted, current, { rate: null }),
  );
  await store.applications.save({ id, companyId, ...details, allowedScopes: scopes }, run.clock.now());
  // An empty list would open it to everyone, which no merge of two limits may come to.
  await store.applications.mark(id, {
    seeded: true,
    firstParty,
    rate,
    allowedGroups: allowedGroups.length > 0 ? allowedGroups : given.allowedGroups,
  });
  if (notices) {
    checkCalledUrlAt(run, given, notices.url, [...path, 'notices', 'url']);
    await seedAppNotices(run, id, notices, [...path, 'notices']);
  }
  for (const [index, client] of clients.entries()) {
    const unusable = client.defaultScopes.findIndex((name) => !isBuiltInScope(name) && !scopes.includes(name));
    if (unusable >= 0)
      noteAt(
        run,
        [...path, 'clients', index, 'defaultScopes'],
        `"${client.defaultScopes[unusable]}" is not among the application's scopes, so it is left out.`,
      );
    const logoutUrl = backchannelLogoutUrlOf(client);
    if (logoutUrl) checkCalledUrlAt(run, given, logoutUrl, [...path, 'clients', index, 'backchannelLogoutUrl']);
    await seedClient(run, id, client, [...path, 'clients', index]);
  }
}

async function allowedScopesOf(run: SeedRun, { scopes }: SeedApplication, path: SeedPath): Promise<string[]> {
  const defined = (await run.store.scopes.findAll(scopes)).map(({ name }) => name);
  const isKnown = (name: string): boolean =>
    isBuiltInScope(name) || defined.includes(name) || run.ledger.idOf(`scope ${name}`) !== undefined;
  const unknown = scopes.findIndex((name) => !isKnown(name));
  if (unknown >= 0)
    throw mistakeAt(run, [...path, 'scopes', unknown], 'No scope has this name. Define it under "scopes".');
  return scopes.filter((name) => defined.includes(name));
}
