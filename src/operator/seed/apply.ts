import { isStandardClaim } from '../../accounts/claims.js';
import { handleOf } from '../../accounts/own-login.js';
import { hashPassword } from '../../accounts/passwords/hash.js';
import type { OAuthDeps } from '../../oauth/deps.js';
import type { OperatorScope } from '../../store/oauth/scopes.js';
import { seedApi } from './apis.js';
import { seedCompany } from './companies.js';
import { Ledger } from './ledger.js';
import { seedOperatorsNotices } from './notices.js';
import type { Seed, SeedPath } from './read.js';
import { accept, noteAt, type SeedRun } from './run.js';
import { hashSeedPasswords, seedUser } from './users.js';

/** Applies a seed wholly or not at all, and returns what the operator should know about it. */
export async function applySeed(
  deps: OAuthDeps,
  seed: Seed,
  hash: typeof hashPassword = hashPassword,
): Promise<string[]> {
  const { users, scopes, companies, apis, notices } = seed.content;
  // Hashing is slow, so it is done before the write lock is taken.
  const hashedUsers = await hashSeedPasswords(deps.store, await Ledger.open(deps.store, deps.keys), users, hash);
  return deps.store.transaction(async (store) => {
    await store.lock('seed');
    const run: SeedRun = { ...deps, store, seed, ledger: await Ledger.open(store, deps.keys), notices: [] };
    // First, so that they hear of the users.
    for (const [index, endpoint] of notices.entries()) await seedOperatorsNotices(run, endpoint, ['notices', index]);
    for (const [index, user] of hashedUsers.entries()) await seedUser(run, user, ['users', index]);
    for (const [index, scope] of scopes.entries()) await seedScope(run, scope, ['scopes', index]);
    for (const [index, company] of companies.entries()) await seedCompany(run, company, ['companies', index]);
    for (const [index, api] of apis.entries()) await seedApi(run, api, ['apis', index]);
    for (const id of run.ledger.leftOver()) await noteLeftOver(run, id);
    return run.notices;
  });
}

async function seedScope(
  run: SeedRun,
  { name, description, descriptions, subject, claims }: OperatorScope,
  path: SeedPath,
): Promise<void> {
  for (const [index, claim] of claims.entries())
    if (isStandardClaim(claim))
      noteAt(
        run,
        [...path, 'claims', index],
        'This is a standard claim, so yours is never released. Give it another name.',
      );
  const key = `scope ${name}`;
  const [current] = await run.store.scopes.findAll([name]);
  if (run.ledger.idOf(key) !== undefined && !current) return;
  const wanted = { description, descriptions: JSON.stringify(descriptions), subject, claims };
  const stored = current && { ...current, descriptions: JSON.stringify(current.descriptions) };
  const values = accept(run, path, await run.ledger.merge(key, name, wanted, stored, { descriptions: '{}' }));
  await run.store.scopes.save({ name, ...values, descriptions: JSON.parse(values.descriptions) });
}

/** Nothing is deleted for being absent from a file, but the operator may believe that it was. */
async function noteLeftOver({ store, notices }: SeedRun, id: string): Promise<void> {
  const [user, client, company] = [
    await store.users.find(id),
    await store.clients.findByRef(id),
    await store.companies.find(id),
  ];
  const [api] = await store.apis.findAll([id]);
  const endpoint = await store.noticeEndpoints.find(id);
  const name =
    (endpoint && `notice endpoint at ${new URL(endpoint.url).host}`) ??
    (api && `API ${api.url}`) ??
    (user && `user ${handleOf(user)}`) ??
    (client && `client ${client.id}`) ??
    (company && `company ${company.name}`);
  if (name)
    notices.push(`The ${name} came from an earlier seed and is not in this one. It was not deleted, and still works.`);
}
